import path from "node:path";
import { Failure } from "../../failure.ts";
import { git, GitFailure, listedByGit } from "../../runner/git.ts";
import type { Location } from "../locate.ts";
import { inputPathspecs } from "./go-inputs.ts";

export interface Staged {
  /** The index, as a git tree. */
  tree: string;
  /** The files that would make a review of the working tree differ from one of the index. */
  unstaged: string[];
}

export async function readStaged({ root, outsideGit }: Location): Promise<Staged> {
  if (outsideGit) throw new Failure(`${outsideGit}\nWith no index to review, leave \`--staged\` out.`);
  // `git commit -a` and `git commit FILE` give their hooks an index of their own.
  const { GIT_INDEX_FILE } = process.env;
  const options = { cwd: root, indexFile: GIT_INDEX_FILE && path.resolve(root, GIT_INDEX_FILE) };
  const tree = await git(["write-tree"], options).then(
    (output) => output.toString().trim(),
    (error: unknown) => {
      const isUnmerged = error instanceof GitFailure && error.message.includes("unmerged");
      throw isUnmerged ? new Failure("The index has conflicts. Resolve them and `git add` the files first.") : error;
    },
  );
  const inputs = ["--", ...(await inputPathspecs(root))];
  const [edited, untracked] = await Promise.all([
    listedByGit(["diff", "-z", "--name-only", tree, ...inputs], options),
    listedByGit(["ls-files", "-z", "--others", "--exclude-standard", ...inputs], options),
  ]);
  return { tree, unstaged: [...edited, ...untracked] };
}
