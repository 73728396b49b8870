import { git } from "../runner/git.ts";
import { SourceText } from "../syntax/source-text.ts";
import type { Span } from "../syntax/span.ts";
import { LineDiff } from "./line-diff.ts";
import type { Sources } from "./sources.ts";

/** An added file has no `basePath`, and a removed one no `path`. */
export interface ChangedFile {
  path?: string;
  basePath?: string;
  /** The base's content, by its object id. */
  blob?: string;
}

const SUBMODULE_MODE = "160000";

/** Compares the working tree, untracked files included, with a commit. */
export async function changedFiles(root: string, base: string): Promise<ChangedFile[]> {
  const [diff, untracked] = await Promise.all([
    git(["diff", "--raw", "-z", "--no-abbrev", "--find-renames", "--no-relative", base, "--"], { cwd: root }),
    git(["ls-files", "-z", "--others", "--exclude-standard"], { cwd: root }),
  ]);
  const files: ChangedFile[] = untracked
    .toString()
    .split("\0")
    .filter(Boolean)
    .map((path) => ({ path }));
  const fields = diff.toString().split("\0");
  for (let at = 0; at + 1 < fields.length; at += 2) {
    const [mode, , blob, , status = ""] = (fields[at] ?? "").slice(1).split(" ");
    const basePath = fields[at + 1];
    const path = status.startsWith("R") ? fields[++at + 1] : basePath;
    if (status === "A" || mode === SUBMODULE_MODE) files.push({ path });
    else files.push({ path: status === "D" ? undefined : path, basePath, blob });
  }
  return files;
}

/** The changed inputs of Go packages, with both versions of each. */
export class Change {
  private readonly byPath: Map<string | undefined, ChangedFile>;
  private readonly diffs = new Map<ChangedFile, LineDiff>();

  private constructor(
    readonly files: ChangedFile[],
    /** What turns the working tree into the base. */
    readonly baseOverlay: Map<string, Buffer | undefined>,
    private readonly head: Sources,
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
  }

  static async read(root: string, files: ChangedFile[], head: Sources): Promise<Change> {
    const overlay = new Map<string, Buffer | undefined>(files.flatMap(({ path }) => (path ? [[path, undefined]] : [])));
    const stored = files.filter((file) => file.blob !== undefined);
    const input = stored.map(({ blob = "" }) => `${blob}\n`).join("");
    const output = input ? await git(["cat-file", "--batch=%(objectsize)"], { cwd: root, input }) : Buffer.of();
    let at = 0;
    for (const { basePath = "" } of stored) {
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start));
      if (Number.isNaN(size)) throw new Error(`Git does not have the base's version of ${basePath}`);
      overlay.set(basePath, output.subarray(start, start + size));
      at = start + size + 1;
    }
    return new Change(files, overlay, head);
  }

  /** The base's path for a file of the head. Nothing for an added one. */
  basePath(path: string): string | undefined {
    const file = this.byPath.get(path);
    return file ? file.basePath : path;
  }

  /** The lines of a file of the head against the base's. Nothing if it is unchanged. */
  diff(path: string): LineDiff | undefined {
    const file = this.byPath.get(path);
    return file && this.diffOf(file);
  }

  /** The same for a file of the base. */
  baseDiff(basePath: string): LineDiff | undefined {
    const file = this.files.find((candidate) => candidate.basePath === basePath);
    return file && this.diffOf(file);
  }

  /** The first line of a span that the change added or altered. */
  firstChangedLine({ path, start, end }: Span): number | undefined {
    const diff = this.diff(path);
    return diff?.firstAdded(diff.head.position(start).line, diff.head.position(Math.max(start, end - 1)).line);
  }

  private diffOf(file: ChangedFile): LineDiff {
    const { path = "", basePath = "" } = file;
    const diff =
      this.diffs.get(file) ??
      new LineDiff(
        new SourceText(basePath, this.baseOverlay.get(basePath) ?? Buffer.of()),
        this.head.file(path) ?? new SourceText(path, Buffer.of()),
      );
    this.diffs.set(file, diff);
    return diff;
  }
}
