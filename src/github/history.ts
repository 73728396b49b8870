import * as z from "zod";
import type { Side } from "./diff.ts";
import { type CommentMarker, commentMarkerIn, type ReviewMarker, reviewMarkerIn } from "./markers.ts";
import { isGraphqlError, isOutage, isRefusal, PAGE_SIZE, type Repo } from "./repo.ts";

/** A pull request, and the login under which we write on it. Markers are trusted from that author only. */
export interface Conversation {
  repo: Repo;
  pull: number;
  author: string;
}

/** What we have already said on a pull request. */
export interface History {
  /** Oldest first, without those that we have retired. */
  threads: Thread[];
  reviews: ReviewMarker[];
  /** GitHub would not say which threads are resolved. All then count as such, so that none is touched or repeated. */
  isPartial?: boolean;
}

export interface OwnComment {
  id: number;
  nodeId: string;
  path: string;
  side: Side;
  /** Its last line, while it is not outdated. */
  line?: number;
  body: string;
  marker: CommentMarker;
}

export interface Thread extends OwnComment {
  threadId: string;
  isResolved: boolean;
  isOutdated: boolean;
  /** Its finding has moved to another rule since it was posted. */
  isCarriedOver?: boolean;
}

export interface OwnReview {
  id: number;
  isPending: boolean;
  marker?: ReviewMarker;
}

const THREADS_QUERY = `query ($owner: String!, $repo: String!, $number: Int!, $cursor: String) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      reviewThreads(first: 100, after: $cursor) {
        nodes { id isResolved isOutdated comments(first: 1) { nodes { id } } }
        pageInfo { hasNextPage endCursor }
      }
    }
  }
}`;

const threadState = z.object({
  id: z.string(),
  isResolved: z.boolean(),
  isOutdated: z.boolean(),
  comments: z.object({ nodes: z.array(z.object({ id: z.string() })) }),
});
const threadsPage = z.object({
  nodes: z.array(threadState),
  pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() }),
});
const threadsAnswer = z.object({ repository: z.object({ pullRequest: z.object({ reviewThreads: threadsPage }) }) });

export async function readHistory(conversation: Conversation): Promise<History> {
  const [{ threads, isPartial }, reviews] = await Promise.all([
    readThreads(conversation),
    readOwnReviews(conversation),
  ]);
  return {
    threads,
    isPartial,
    reviews: reviews.flatMap(({ isPending, marker }) => (marker && !isPending ? [marker] : [])),
  };
}

export async function readOwnReviews({ repo: { octokit, ...repo }, pull, author }: Conversation): Promise<OwnReview[]> {
  const query = { ...repo, pull_number: pull, per_page: PAGE_SIZE };
  return (await octokit.paginate(octokit.rest.pulls.listReviews, query))
    .filter(({ user }) => user?.login === author)
    .map(({ id, state, body }) => ({ id, isPending: state === "PENDING", marker: reviewMarkerIn(body) }));
}

export async function readOwnComments({
  repo: { octokit, ...repo },
  pull,
  author,
}: Conversation): Promise<OwnComment[]> {
  const query = { ...repo, pull_number: pull, per_page: PAGE_SIZE };
  const comments = await octokit.paginate(octokit.rest.pulls.listReviewComments, query);
  return comments.flatMap(({ id, node_id: nodeId, path, side = "RIGHT", line, body, user }) => {
    // A deleted account's comment has no user, which Octokit's types leave out.
    const marker = (user as typeof user | null)?.login === author ? commentMarkerIn(body) : undefined;
    return marker ? [{ id, nodeId, path, side, line: line ?? undefined, body, marker }] : [];
  });
}

async function readThreads(conversation: Conversation): Promise<Pick<History, "threads" | "isPartial">> {
  const comments = (await readOwnComments(conversation)).filter(({ marker }) => !marker.retired);
  if (comments.length === 0) return { threads: [] };
  const states = await readThreadStates(conversation).catch((error: unknown) => {
    if (!isGraphqlError(error) && !isRefusal(error) && !isOutage(error)) throw error;
  });
  if (!states) {
    const unknown = { threadId: "", isResolved: true };
    const threads = comments.map((comment) => ({ ...comment, ...unknown, isOutdated: comment.line === undefined }));
    return { threads, isPartial: true };
  }
  const byComment = new Map(states.map((state) => [state.comments.nodes[0]?.id, state]));
  const threads = comments.flatMap((comment) => {
    const state = byComment.get(comment.nodeId);
    return state
      ? [{ ...comment, threadId: state.id, isResolved: state.isResolved, isOutdated: state.isOutdated }]
      : [];
  });
  return { threads };
}

/** Only GraphQL tells whether a thread is resolved. */
async function readThreadStates(
  conversation: Conversation,
  cursor?: string | null,
): Promise<z.infer<typeof threadState>[]> {
  const { octokit, ...repo } = conversation.repo;
  const answer = await octokit.graphql(THREADS_QUERY, { ...repo, number: conversation.pull, cursor });
  const { nodes, pageInfo } = threadsAnswer.parse(answer).repository.pullRequest.reviewThreads;
  return pageInfo.hasNextPage ? [...nodes, ...(await readThreadStates(conversation, pageInfo.endCursor))] : nodes;
}
