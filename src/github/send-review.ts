import { Failure, messageOf } from "../failure.ts";
import type { Anchor, Side } from "./diff.ts";
import { type Conversation, readOwnComments, readOwnReviews } from "./history.ts";
import type { Plan } from "./plan/plan.ts";
import type { Rewrite } from "./plan/rewrites.ts";
import type { Topic } from "./plan/topics.ts";
import { statusOf, unless, writeOnce } from "./repo.ts";
import { renderComment } from "./text/comment-body.ts";
import type { TextContext } from "./text/comment.ts";
import { renderReviewBody, type ReviewContent } from "./text/review-body.ts";

/** A review comment as the API takes it. */
export interface Comment {
  path: string;
  body: string;
  line: number;
  side: Side;
  start_line?: number;
  start_side?: Side;
}

export interface Sending extends Conversation {
  textContext: TextContext;
  /** Throws if the review is no longer wanted. It is called before each write. */
  confirm: () => Promise<void>;
}

/**
 * Posts the topics as one review, and gives those that GitHub refused as comments. One comment that it refuses sinks a
 * review, and it does not say which. So then they go one by one, and what is refused again is told in a review's body.
 */
export async function sendReview(sending: Sending, { topics, leftOut }: Plan): Promise<Topic[]> {
  const comments = new Map(
    topics.flatMap((topic) =>
      topic.anchor ? [[topic, commentFor(topic, topic.anchor, sending.textContext)] as const] : [],
    ),
  );
  if (await unless(422, submit(sending, { topics, refused: [], leftOut }, [...comments.values()]))) return [];

  const refused: Topic[] = [];
  for (const [topic, comment] of comments) {
    if (!(await unless(422, createComment(sending, comment)))) refused.push(topic);
  }
  await submit(sending, { topics, refused, leftOut }, []);
  return refused;
}

/** Edits the comments whose text is no longer what it would be now. */
export async function sendRewrites(
  { repo: { octokit, ...repo }, textContext, confirm }: Sending,
  rewrites: Rewrite[],
): Promise<void> {
  for (const { thread, topics } of rewrites) {
    const { id, path, side, line = 0 } = thread;
    const { body, marker } = renderComment(topics, { path, side, startLine: line, line }, textContext);
    if (marker.wording !== undefined && marker.wording === thread.marker.wording) continue;
    await confirm();
    await unless(404, octokit.rest.pulls.updateReviewComment({ ...repo, comment_id: id, body }));
  }
}

export function commentFor(topic: Topic, anchor: Anchor, textContext: TextContext): Comment {
  const { path, side, startLine, line } = anchor;
  const { body } = renderComment([topic], anchor, textContext);
  // GitHub refuses a range that starts on its last line.
  return { path, body, line, side, ...(startLine < line && { start_line: startLine, start_side: side }) };
}

async function submit(sending: Sending, content: ReviewContent, comments: Comment[]): Promise<number> {
  try {
    return await createReview(sending, content, comments);
  } catch (error) {
    if (statusOf(error) !== 422 || !/pending review/i.test(messageOf(error))) throw error;
    await discardPendingReview(sending);
    return createReview(sending, content, comments);
  }
}

function createReview(sending: Sending, content: ReviewContent, comments: Comment[]): Promise<number> {
  const { octokit, ...repo } = sending.repo;
  const { body, marker } = renderReviewBody(content, sending.textContext);
  const review = { ...repo, pull_number: sending.pull, commit_id: sending.textContext.revision.sha, body, comments };
  return writeOnce(
    async (options) => {
      await sending.confirm();
      return (await octokit.rest.pulls.createReview({ ...review, event: "COMMENT", ...options })).data.id;
    },
    async () =>
      (await readOwnReviews(sending)).find((own) => !own.isPending && own.marker?.review === marker.review)?.id,
  );
}

function createComment(sending: Sending, comment: Comment): Promise<number> {
  const { octokit, ...repo } = sending.repo;
  const target = { ...repo, pull_number: sending.pull, commit_id: sending.textContext.revision.sha };
  return writeOnce(
    async (options) => {
      await sending.confirm();
      return (await octokit.rest.pulls.createReviewComment({ ...target, ...comment, ...options })).data.id;
    },
    async () => (await readOwnComments(sending)).find(({ body }) => body === comment.body)?.id,
  );
}

/** A request that died halfway can leave one behind, and it blocks every later review. A person's is not ours to drop. */
async function discardPendingReview(conversation: Conversation): Promise<void> {
  const {
    repo: { octokit, ...repo },
    pull,
    author,
  } = conversation;
  const pending = (await readOwnReviews(conversation)).find(({ isPending }) => isPending);
  if (!pending) return;
  if (!pending.marker && !author.endsWith("[bot]")) {
    throw new Failure(`${author} has a pending review on this pull request. Submit or discard it, then try again.`);
  }
  await unless(404, octokit.rest.pulls.deletePendingReview({ ...repo, pull_number: pull, review_id: pending.id }));
}
