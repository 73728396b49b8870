import path from "node:path/posix";
import { askGit } from "../../runner/git.ts";

const SOURCES = ["go", "c", "cc", "cpp", "h", "hpp", "m", "s", "S", "syso"].map((extension) => `**/*.${extension}`);
const OTHERS = ["**/go.mod", "**/go.sum", "**/go.work", "**/go.work.sum", "**/vendor/**", ".github/typemend.y*ml"];

/** Git pathspecs for the files that can alter a review. */
export async function inputPathspecs(root: string): Promise<string[]> {
  const globs = [...SOURCES, ...OTHERS, ...(await embeddedGlobs(root))];
  return [...globs.map((glob) => `:(glob)${glob}`), ":(glob,exclude)**/node_modules/**"];
}

async function embeddedGlobs(cwd: string): Promise<string[]> {
  const search = ["grep", "--null", "--no-line-number", "--no-column", "--no-color", "--untracked"];
  const lines = (await askGit([...search, "-E", "^[[:space:]]*//go:embed ", "--", "*.go"], { cwd })) ?? "";
  return [...lines.matchAll(/^(.*)\0\s*\/\/go:embed (.*)/gm)].flatMap(([, file = "", patterns = ""]) =>
    (patterns.match(/"[^"]*"|`[^`]*`|\S+/g) ?? [])
      .map((pattern) => path.join(path.dirname(file), pattern.replace(/^["`]?(all:)?|["`]$/g, "")))
      .filter((glob) => !glob.startsWith(".."))
      .flatMap((glob) => [glob, `${glob}/**`]),
  );
}
