import type { Settings } from "../config/settings.ts";
import { isWithin } from "../review/scope/import-graph.ts";
import { type Checkout, Diff, readDiff } from "./diff.ts";
import { readHistory } from "./history.ts";
import { pathsToComment, planReview } from "./plan/plan.ts";
import type { Verified } from "./plan/topics.ts";
import { assertUnmoved, type PullRequest } from "./pull-request.ts";
import type { Repo } from "./repo.ts";
import { retireThreads } from "./retire-threads.ts";
import { sendReview, sendRewrites } from "./send-review.ts";
import type { OneClick, Revision } from "./text/phrases.ts";
import { leftOutNote } from "./text/review-body.ts";

export interface Posting {
  repo: Repo;
  /** As it was when its head was checked out. */
  pull: PullRequest;
  review: Verified;
  checkout: Checkout;
  /** The folder that was reviewed, if not all. Threads elsewhere may be another review's, and are left alone. */
  dir?: string;
  settings: Pick<Settings, "maxComments">;
  /** The login that the token writes under, such as `github-actions[bot]`. */
  author: string;
  oneClick?: OneClick;
  signal?: AbortSignal;
}

export interface Posted {
  /** How many findings were told. With none, no review was posted. */
  findings: number;
  /** How many are past the limit on comments. */
  leftOut: number;
  /** Sentences on what was not done. */
  notes: string[];
  /** The rule of each fix that was suggested. */
  suggested: string[];
  /** The rule of each fix that was suggested earlier, and whose finding is now gone. */
  fixed: string[];
}

const THREADS_UNKNOWN = "Earlier comments were left as they are, since GitHub would not say which are resolved.";

/**
 * Brings the pull request's comments in line with a review: it posts what is new and retires what is gone, so it is
 * safe to call again. It throws `PullRequestMoved` rather than write about a commit that is no longer the head.
 */
export async function postReview(posting: Posting): Promise<Posted> {
  const { repo, pull, review, dir = ".", settings, author, oneClick, signal } = posting;
  const conversation = { repo, pull: pull.number, author };
  const paths = pathsToComment(review.report);
  const [diff, history] = await Promise.all([
    paths.size > 0 && settings.maxComments > 0 ? readDiff(repo, pull.number, paths, posting.checkout) : new Diff([]),
    readHistory(conversation),
  ]);
  const plan = await planReview(review, diff, history, settings.maxComments);
  const rewrites = plan.rewrites.filter(({ thread }) => isWithin(thread.path, dir));
  const retirements = plan.retirements.filter(({ thread }) => isWithin(thread.path, dir));

  const textContext = { revision: revisionOf(pull), source: review.source, oneClick };
  const confirm = async (): Promise<void> => {
    await assertUnmoved(repo, pull);
    signal?.throwIfAborted();
  };
  const sending = { ...conversation, textContext, confirm };
  const refused = plan.topics.length > 0 ? await sendReview(sending, plan) : [];
  await sendRewrites(sending, rewrites);
  if (retirements.length > 0) await confirm();
  await retireThreads(repo, retirements, textContext.revision);

  const said = [...plan.topics, ...rewrites.flatMap(({ topics }) => topics)];
  const offers = said.flatMap((topic) => (refused.includes(topic) ? [] : (topic.suggestion?.offers ?? [])));
  const fixed = retirements.flatMap(({ thread, reason }) => (reason === "fixed" ? thread.marker.suggested : []));
  return {
    findings: plan.topics.flatMap(({ findings }) => findings).length,
    leftOut: plan.leftOut,
    notes: [...(plan.leftOut > 0 ? [leftOutNote(plan.leftOut)] : []), ...(history.isPartial ? [THREADS_UNKNOWN] : [])],
    suggested: offers.map(({ finding }) => finding.rule),
    fixed: fixed.map(({ rule }) => rule),
  };
}

export function revisionOf({ repository, head }: PullRequest): Revision {
  return { repositoryUrl: repository.url, sha: head.sha };
}
