import { assertUnmoved, type PullRequest } from "../pull-request.ts";
import { type Repo, unless } from "../repo.ts";

export interface NewContent {
  path: string;
  bytes: Buffer;
  isExecutable: boolean;
}

export async function hasWriteAccess({ octokit, ...repo }: Repo, username: string): Promise<boolean> {
  const answer = await unless(404, octokit.rest.repos.getCollaboratorPermissionLevel({ ...repo, username }));
  return answer?.data.permission === "write" || answer?.data.permission === "admin";
}

/**
 * Adds one commit to the pull request's branch, and gives its id. It is built from git objects because the simpler
 * `createCommitOnBranch` cannot keep a file's mode.
 */
export async function commitOnHead(
  target: Repo,
  pull: PullRequest,
  files: NewContent[],
  message: string,
): Promise<string> {
  const { octokit, ...repo } = target;
  const { git } = octokit.rest;
  const entries = [];
  for (const { path, bytes, isExecutable } of files) {
    const blob = await git.createBlob({ ...repo, content: bytes.toString("base64"), encoding: "base64" });
    entries.push({ path, type: "blob", mode: isExecutable ? "100755" : "100644", sha: blob.data.sha } as const);
  }
  const parent = await git.getCommit({ ...repo, commit_sha: pull.head.sha });
  const tree = await git.createTree({ ...repo, base_tree: parent.data.tree.sha, tree: entries });
  const commit = await git.createCommit({ ...repo, message, tree: tree.data.sha, parents: [pull.head.sha] });
  // GitHub refuses what is no fast-forward, but would not notice a branch that was forced back to an ancestor.
  await assertUnmoved(target, pull);
  await git.updateRef({ ...repo, ref: `heads/${pull.head.ref}`, sha: commit.data.sha, force: false });
  return commit.data.sha;
}
