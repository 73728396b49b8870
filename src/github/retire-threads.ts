import type { Retirement } from "./plan/memory.ts";
import { isGraphqlError, isRefusal, type Repo, unless } from "./repo.ts";
import { renderRetired } from "./text/comment.ts";
import type { Revision } from "./text/phrases.ts";

const RESOLVE_MUTATION = `mutation ($threadId: ID!) {
  resolveReviewThread(input: { threadId: $threadId }) { thread { id } }
}`;

/**
 * Marks each comment, and resolves its thread if the token may. The mark comes first: a resolved thread without one
 * would pass for a person's decision.
 */
export async function retireThreads(target: Repo, retirements: Retirement[], revision: Revision): Promise<void> {
  const { octokit, ...repo } = target;
  let mayResolve = true;
  for (const retirement of retirements) {
    const { id, threadId, isResolved } = retirement.thread;
    const body = renderRetired(retirement, revision);
    const exists = await unless(404, octokit.rest.pulls.updateReviewComment({ ...repo, comment_id: id, body }));
    if (exists && mayResolve && !isResolved) mayResolve = await tryResolving(target, threadId);
  }
}

async function tryResolving({ octokit }: Repo, threadId: string): Promise<boolean> {
  try {
    await octokit.graphql(RESOLVE_MUTATION, { threadId });
    return true;
  } catch (error) {
    if (isRefusal(error) || isGraphqlError(error)) return false;
    throw error;
  }
}
