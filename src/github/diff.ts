import { git } from "../runner/git.ts";
import { changedFiles } from "../review/scope/changed-files.ts";
import { isDiffFailure, PAGE_SIZE, type Repo } from "./repo.ts";

/** `RIGHT` numbers lines as in the head, `LEFT` as in the merge base. */
export type Side = "LEFT" | "RIGHT";

/** Where a comment sits. Both lines are included. */
export interface Anchor {
  path: string;
  side: Side;
  startLine: number;
  line: number;
}

export interface ChangedFile {
  filename: string;
  previous_filename?: string;
  patch?: string;
}

/** A work tree at a pull request's head, and the merge base. */
export interface Checkout {
  root: string;
  base: string;
}

interface FileDiff {
  path: string;
  /** Each shown line of the head, and its row in the patch. */
  rows: Map<number, number>;
  removed: Set<number>;
}

const HUNK_HEADER = /^@@ -(?<left>\d+)(?:,\d+)? \+(?<right>\d+)/;

/** What GitHub shows of a pull request. The hunks of a local diff can have other bounds. */
export class Diff {
  private readonly files = { LEFT: new Map<string, FileDiff>(), RIGHT: new Map<string, FileDiff>() };

  constructor(files: readonly ChangedFile[]) {
    for (const file of files) {
      const parsed = parsePatch(file);
      this.files.LEFT.set(file.previous_filename ?? file.filename, parsed);
      this.files.RIGHT.set(file.filename, parsed);
    }
  }

  /** Where to comment on a line, if GitHub takes a comment there. A removed line may go by its file's former path. */
  anchor(path: string, line: number, side: Side = "RIGHT"): Anchor | undefined {
    const file = this.files[side].get(path) ?? this.files.RIGHT.get(path);
    const shown = side === "LEFT" ? file?.removed : file?.rows;
    return file && shown?.has(line) ? { path: file.path, side, startLine: line, line } : undefined;
  }

  /** Whether a suggestion for these lines can be committed: no hunk header or removed line comes between them. */
  canSuggest(path: string, startLine: number, line: number): boolean {
    const rows = this.files.RIGHT.get(path)?.rows;
    const first = rows?.get(startLine);
    if (!rows || first === undefined) return false;
    for (let next = startLine + 1; next <= line; next++) if (rows.get(next) !== first + next - startLine) return false;
    return true;
  }
}

/** Reads the diff of these paths. GitHub lists 3,000 files at most. If it cannot list them at all, git does. */
export async function readDiff(
  { octokit, ...repo }: Repo,
  pull: number,
  paths: ReadonlySet<string>,
  checkout: Checkout,
): Promise<Diff> {
  const files: ChangedFile[] = [];
  const missing = new Set(paths);
  const query = { ...repo, pull_number: pull, per_page: PAGE_SIZE };
  try {
    for await (const { data } of octokit.paginate.iterator(octokit.rest.pulls.listFiles, query)) {
      for (const file of data) {
        const names = [file.filename, file.previous_filename ?? file.filename];
        if (names.some((name) => paths.has(name))) files.push(file);
        for (const name of names) missing.delete(name);
      }
      if (missing.size === 0) break;
    }
  } catch (error) {
    if (!isDiffFailure(error)) throw error;
    files.push(...(await changesByGit(checkout, missing)));
  }
  return new Diff(files);
}

/** The patches have no context, since only the changed lines are likely to be in GitHub's hunks too. */
async function changesByGit({ root, base }: Checkout, paths: ReadonlySet<string>): Promise<ChangedFile[]> {
  const files: ChangedFile[] = [];
  for (const { path, basePath } of await changedFiles(root, base)) {
    const names = [path, basePath].filter((name) => name !== undefined);
    const [filename] = names;
    if (filename === undefined || !names.some((name) => paths.has(name))) continue;
    const pathspecs = names.map((name) => `:(literal)${name}`);
    const text = (
      await git(["diff", "--unified=0", "--find-renames", base, "--", ...pathspecs], { cwd: root })
    ).toString();
    files.push({ filename, previous_filename: basePath, patch: /^@@[^]*/m.exec(text)?.[0] });
  }
  return files;
}

function parsePatch({ filename, patch = "" }: ChangedFile): FileDiff {
  const file: FileDiff = { path: filename, rows: new Map(), removed: new Set() };
  let [left, right] = [0, 0];
  for (const [row, text] of patch.split("\n").entries()) {
    const header = HUNK_HEADER.exec(text)?.groups;
    if (header) [left, right] = [Number(header.left), Number(header.right)];
    if (text.startsWith("-")) file.removed.add(left++);
    if (text.startsWith("+") || text.startsWith(" ")) file.rows.set(right++, row);
    if (text.startsWith(" ")) left++;
  }
  return file;
}
