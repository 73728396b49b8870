import path from "node:path/posix";
import ignore, { type Ignore } from "ignore";
import type { Sources } from "./sources.ts";

/** A line of a `.gitignore` that ignores something. */
export interface IgnoreRule {
  /** The folder of its file. */
  dir: string;
  pattern: string;
}

/** Each wildcard multiplies the time that a match can take, and the rules may be a stranger's. */
const MOST_WILDCARDS = 3;

/** The repository's own `.gitignore` files. A user's private ones say nothing about how the project is built. */
export class IgnoreRules {
  private readonly matchers = new Map<string, Ignore>();

  constructor(private readonly sources: Sources) {}

  /** The file need not exist. */
  ignores(file: string): boolean {
    for (const dir of foldersAround(path.dirname(file))) {
      const rules = this.matchers.get(dir) ?? matcher(this.linesIn(dir));
      this.matchers.set(dir, rules);
      const { ignored, unignored } = rules.test(path.relative(dir, file));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules that can hold for the files of a folder, the nearest first. */
  around(folder: string): IgnoreRule[] {
    return foldersAround(folder).flatMap((dir) =>
      this.linesIn(dir)
        .filter((line) => !line.startsWith("!"))
        .map((pattern) => ({ dir, pattern })),
    );
  }

  isIgnoredBy({ dir, pattern }: IgnoreRule, file: string): boolean {
    return matcher([pattern]).ignores(path.relative(dir, file)) && this.ignores(file);
  }

  private linesIn(dir: string): string[] {
    const text = this.sources.file(path.join(dir, ".gitignore"))?.bytes.toString() ?? "";
    const lines = text.replace(/^\uFEFF/, "").split("\n");
    return lines
      .map((line) => line.trimEnd())
      .filter((line) => line !== "" && !line.startsWith("#") && (line.match(/\*+/g) ?? []).length <= MOST_WILDCARDS);
  }
}

/** A name that a glob matches. */
export function sampleOf(glob: string): string {
  return glob.replace(/\[(.)[^\]]*\]/g, "$1").replace(/\*+|\?/g, "x");
}

function matcher(lines: string[]): Ignore {
  const rules = ignore.default({ ignorecase: false, allowRelativePaths: true });
  for (const line of lines) {
    try {
      rules.add(line);
    } catch {
      // Git passes over a malformed pattern too.
    }
  }
  return rules;
}

/** A folder of the repository and those above it. None for one outside. */
export function foldersAround(dir: string): string[] {
  if (dir.split("/")[0] === ".." || path.isAbsolute(dir)) return [];
  return dir === "." ? [dir] : [dir, ...foldersAround(path.dirname(dir))];
}
