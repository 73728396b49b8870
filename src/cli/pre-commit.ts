// The pre-commit framework tells a hook what it is run for only by its variables and by the files that it names.
import path from "node:path";
import { askGit, listedByGit } from "../runner/git.ts";
import type { ReviewOptions } from "./options.ts";

/** As `files` in .pre-commit-hooks.yaml. Any other name comes from the user's own `args`. */
const HOOK_FILE = /(\.go|(^|\/)go\.(mod|sum|work))$/;

/** What `--pre-commit` stands for in this run of the hook. */
export async function forPreCommit(
  names: string[],
  options: ReviewOptions,
): Promise<{ names: string[]; options: ReviewOptions }> {
  const files = names.filter((name) => HOOK_FILE.test(name));
  const packages = names.filter((name) => !HOOK_FILE.test(name));
  // It is set for a push, and for `pre-commit run --from-ref`.
  const base = options.base ?? process.env.PRE_COMMIT_FROM_REF;
  if (base || (await isCommitOf(files))) return { names: packages, options: { ...options, staged: true, base } };
  // `--all-files` or `--files`, which are about the working tree.
  return { names: packages.length > 0 ? packages : files, options: { ...options, all: true } };
}

async function isCommitOf(files: string[]): Promise<boolean> {
  const { GIT_INDEX_FILE } = process.env;
  const options = { cwd: ".", indexFile: GIT_INDEX_FILE && path.resolve(GIT_INDEX_FILE) };
  const staged = new Set(await listedByGit(["diff", "--cached", "--name-only", "-z"], options));
  // After a merge the hook is given the files that had conflicts, even those that ended up unchanged.
  return (
    files.every((file) => staged.has(file)) || Boolean(await askGit(["rev-parse", "--verify", "MERGE_HEAD"], options))
  );
}
