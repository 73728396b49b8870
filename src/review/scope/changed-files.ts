import { git } from "../../runner/git.ts";
import { Change, type ChangedFile, type Files } from "../../semantic/change/change.ts";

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

export async function readChange(root: string, files: ChangedFile[], head: Files): Promise<Change> {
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
