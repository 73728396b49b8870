import { Failure, messageOf } from "../../failure.ts";
import { assertUnmoved, MOVES, type PullRequest, PullRequestMoved } from "../pull-request.ts";
import { isRefusal, type Repo, statusOf, unless } from "../repo.ts";
import { originOf } from "./message.ts";
import type { NewContent } from "./patch.ts";

/** GitHub takes no commit from this token on this branch, whoever asks for it. */
export class BranchClosed extends Failure {}

export async function hasWriteAccess({ octokit, ...repo }: Repo, username: string): Promise<boolean> {
  const answer = await unless(404, octokit.rest.repos.getCollaboratorPermissionLevel({ ...repo, username }));
  return answer?.data.permission === "write" || answer?.data.permission === "admin";
}

/** A workflow's token cannot ask for its permissions, so this tries to store an empty file that nothing refers to. */
export async function canWriteContents({ octokit, ...repo }: Repo): Promise<boolean> {
  try {
    await octokit.rest.git.createBlob({ ...repo, content: "" });
    return true;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

export async function isOwnCommit({ octokit, ...repo }: Repo, sha: string): Promise<boolean> {
  const { data } = await octokit.rest.git.getCommit({ ...repo, commit_sha: sha });
  return originOf(data.message) !== undefined;
}

/** The logins of a commit's author and committer, with none for an address that belongs to no account. */
export async function writersOf({ octokit, ...repo }: Repo, sha: string): Promise<(string | undefined)[]> {
  // Asking for the commit itself would have GitHub make its whole diff.
  const [head] = (await octokit.rest.repos.listCommits({ ...repo, sha, per_page: 1 })).data;
  const [author, committer] = [head?.author?.login, head?.committer?.login];
  // GitHub is the committer of what is made through its API. On Enterprise Server its address may have no account.
  const isByGitHub = committer ? committer === "web-flow" : head?.commit.committer?.email?.startsWith("noreply@");
  return isByGitHub ? [author] : [author, committer];
}

/** The commit for this head and this sender, if an attempt that did not see its end has left one on the branch. */
export async function findCommitFor(
  { octokit, ...repo }: Repo,
  { head }: PullRequest,
  sender?: string,
): Promise<string | undefined> {
  const tip = (await unless(404, octokit.rest.git.getRef({ ...repo, ref: `heads/${head.ref}` })))?.data.object.sha;
  if (tip === undefined || tip === head.sha) return undefined;
  const { data } = await octokit.rest.git.getCommit({ ...repo, commit_sha: tip });
  const origin = originOf(data.message);
  return origin?.head === head.sha && origin.sender === sender ? tip : undefined;
}

/**
 * Adds one commit to the pull request's branch, and gives its id. It is built from git objects because the simpler
 * `createCommitOnBranch` cannot keep a file's mode. Every request can be sent twice: only the last shows, and it names
 * the commit.
 */
export async function commitOnHead(
  { repo: reader, pusher }: { repo: Repo; pusher: Repo },
  pull: PullRequest,
  files: NewContent[],
  message: string,
): Promise<string> {
  const { octokit, ...repo } = pusher;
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
  await assertUnmoved(reader, pull);
  try {
    await git.updateRef({ ...repo, ref: `heads/${pull.head.ref}`, sha: commit.data.sha, force: false });
  } catch (error) {
    throw explainedUpdate(error, pull.head.ref);
  }
  return commit.data.sha;
}

function explainedUpdate(error: unknown, branch: string): unknown {
  if (!isRefusal(error) && statusOf(error) !== 409) return error;
  const cause = messageOf(error).replace(/ - https:\S+$/, "");
  if (/fast.forward/i.test(cause)) return new PullRequestMoved(MOVES.pushed);
  if (!/protected|rule|pull request|status check/i.test(cause)) return new BranchClosed(`GitHub refused: ${cause}`);
  return new BranchClosed(
    `The branch \`${branch}\` is protected. Commit the fixes yourself, or leave it out of the rule. GitHub says: ${cause}`,
  );
}
