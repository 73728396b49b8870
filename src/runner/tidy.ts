// Runs `go mod tidy` on a skeleton of a module, which has its module files and the imports of its Go files.
// So the checkout is never written to, and the step that has a network sees no other source.
import fs from "node:fs";
import path from "node:path";
import { localReplacementsIn, requiredOnlyIn } from "../syntax/go-mod.ts";
import type { Tidied, TidyOptions, ToolResult } from "./runner.ts";

export interface Tidier {
  root: string;
  /** Whether nothing outside the root may be read. */
  confined: boolean;
  /** Where the skeleton goes. */
  folder: string;
  /** Runs `go` where it can download modules. */
  go: (args: readonly string[], cwd: string, env: NodeJS.ProcessEnv) => Promise<ToolResult>;
}

const INPUT = /^go\.(mod|sum)$|^[^._].*\.go$/;
const PASSED_OVER = [".git", "node_modules", "vendor"];
const LONGEST_HEADER = 256 * 1024;
// One that is never closed matches too, so that the search stays linear.
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"?|`[^`]*`?/g;
const HEADER = /^\s*package\s+[^\s;]+(?:[\s;]*import\s*(?:\([^)]*\)|[^"`(\n]*["`][^"`]*["`]))*/;
const BUILD_LINE = /^\/\/(?:go:build| *\+build)\s.*/gm;
/** What `go mod tidy` prints when all goes well. */
const PROGRESS = /^(go: (downloading|finding module for package|found|warning:) |$)/;

export async function tidyModule(tidier: Tidier, { dir, overlay }: TidyOptions): Promise<Tidied | undefined> {
  const { root } = tidier;
  const edited = new Map([...overlay].map(([name, content]) => [path.join(root, name), content]));
  const read = (file: string): string | undefined =>
    (edited.has(file) ? edited.get(file) : readPermitted(file, tidier))?.toString();
  const module = path.join(root, dir);
  const goMod = read(path.join(module, "go.mod"));
  if (goMod === undefined) return undefined;

  // The skeleton has each file under its whole path, so that every relative `replace` leads where it did.
  const skeleton = fs.mkdtempSync(path.join(tidier.folder, "tidy-"));
  const inSkeleton = (file: string): string => path.join(skeleton, file.slice(path.parse(file).root.length));
  const folders = [module, ...localReplacementsIn(goMod).map((replacement) => path.resolve(module, replacement))];
  const onDisk = folders.filter((folder) => isPermitted(folder, tidier)).flatMap(filesUnder);
  for (const file of new Set([...onDisk, ...edited.keys()])) {
    const text = INPUT.test(path.basename(file)) ? read(file) : undefined;
    if (text === undefined) continue;
    fs.mkdirSync(path.dirname(inSkeleton(file)), { recursive: true });
    fs.writeFileSync(inSkeleton(file), file.endsWith(".go") ? headerOf(text) : text);
  }

  // With -e, a package that cannot be had does not keep the other requirements from being put right.
  const { ok, stderr } = await tidier.go(["mod", "tidy", "-e"], inSkeleton(module), { GOWORK: "off" });
  const result = (name: string): Buffer => readIfFile(inSkeleton(path.join(module, name))) ?? Buffer.of();
  const isComplete = stderr.split(/\r?\n/).every((line) => PROGRESS.test(line));
  const [tidyMod, goSum] = [result("go.mod"), result("go.sum")];
  const [added, dropped] = [requiredOnlyIn(tidyMod.toString(), goMod), requiredOnlyIn(goMod, tidyMod.toString())];
  const tradesRequirements = added.length > 0 && dropped.length > 0;
  fs.rmSync(skeleton, { recursive: true, force: true });
  return ok ? { goMod: tidyMod, goSum, tradesRequirements, isComplete } : undefined;
}

/** A Go file's build line, package clause and imports. */
function headerOf(source: string): string {
  const text = source.slice(0, LONGEST_HEADER).replace(/^\uFEFF/, "");
  const buildLines = text.slice(0, Math.max(0, text.search(/^package\s/m))).match(BUILD_LINE) ?? [];
  const code = text.replace(COMMENT_OR_STRING, (token) => (token.startsWith("/") ? " " : token));
  return `${buildLines.join("\n")}\n\n${HEADER.exec(code)?.[0] ?? "package unreadable"}\n`;
}

/** It follows no link to a folder, as Go does not. */
function filesUnder(folder: string): string[] {
  let entries: fs.Dirent[];
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (!entry.isDirectory()) return [file];
    return PASSED_OVER.includes(entry.name) ? [] : filesUnder(file);
  });
}

function readPermitted(file: string, tidier: Tidier): Buffer | undefined {
  return isPermitted(file, tidier) ? readIfFile(file) : undefined;
}

function isPermitted(file: string, { root, confined }: Tidier): boolean {
  return fs.existsSync(file) && (!confined || `${fs.realpathSync(file)}${path.sep}`.startsWith(root + path.sep));
}

function readIfFile(file: string): Buffer | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}
