import { readBaseFiles } from "../../runner/base-files.ts";
import { git } from "../../runner/git.ts";
import { Change, type ChangedFile, type Files } from "../../semantic/change/change.ts";
import { withLinkedNames } from "./linked.ts";

const SUBMODULE_MODE = "160000";

/** Compares the working tree, untracked files included, with a commit. */
export async function changedFiles(root: string, base: string): Promise<ChangedFile[]> {
  const compare = (renames: string): Promise<Buffer> =>
    git(["diff", "--raw", "-z", "--no-abbrev", renames, "--no-relative", base, "--"], { cwd: root });
  const [diff, untracked] = await Promise.all([
    // To find renames git reads every removed file, and a partial clone may lack one that the review has no need of.
    compare("--find-renames").catch(() => compare("--no-renames")),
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
  return withLinkedNames(root, files);
}

export async function readChange(root: string, files: ChangedFile[], head: Files): Promise<Change> {
  const overlay = new Map<string, Buffer | undefined>(files.flatMap(({ path }) => (path ? [[path, undefined]] : [])));
  const blobs = new Map(files.flatMap(({ basePath, blob }) => (basePath && blob ? [[basePath, blob]] : [])));
  for (const [name, content] of await readBaseFiles(root, blobs)) overlay.set(name, content);
  return new Change(files, overlay, head);
}
