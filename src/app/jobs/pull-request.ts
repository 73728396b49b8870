import { messageOf } from "../../failure.ts";
import { cancelRun, type CheckResult, type CheckRun } from "../../github/check-run.ts";
import { idOf } from "../../github/markers.ts";
import { postReview, revisionOf } from "../../github/post-review.ts";
import { howMoved, MOVES, type PullRequest, readAfterPush } from "../../github/pull-request.ts";
import { isOutage, isRefusal } from "../../github/repo.ts";
import { prose } from "../../github/text/markdown.ts";
import type { OneClick } from "../../github/text/phrases.ts";
import type { ReviewJob } from "../job.ts";
import { Superseded } from "../queue/queue.ts";
import {
  analysePullRequest,
  buildAndConclude,
  canCommitTo,
  type PullAnalysis,
  resultOf,
  type Work,
} from "./analysis.ts";
import { applyForSetting } from "./apply.ts";
import { cancelOpenRuns, conclude, takeRun } from "./check.ts";

const DRAFT_REMARK =
  "This is a draft, so comments wait until it is ready for review. `drafts: true` posts them at once.";

export async function reviewPullRequest(job: ReviewJob, work: Work): Promise<void> {
  const headBefore = job.previousHeadSha === job.headSha ? undefined : job.previousHeadSha;
  const pull = await readAfterPush(work.repo, job.pull, headBefore);
  await cancelAbandonedRuns(job, work, pull);
  if (!pull.isOpen) return;

  const rerun = job.rerun && job.headSha === pull.head.sha ? job.delivery : undefined;
  const marker = { v: 1, pull: pull.number, base: idOf(pull.base.ref), rerun, draft: pull.isDraft } as const;
  const run = await takeRun(work, pull.head.sha, marker);
  if (!run) return;
  try {
    await conclude(work, run, () => check(work, pull, run));
  } catch (error) {
    // A late delivery for an older commit supersedes this job too. Then the next job takes the run over.
    const move = work.signal.reason instanceof Superseded && (await howMoved(work.repo, pull));
    if (move) await cancelRun(work.repo, run, move);
    throw error;
  }
}

/** A job that was killed leaves its run open, and nothing resumes one whose commit is no longer under review. */
async function cancelAbandonedRuns(job: ReviewJob, work: Work, pull: PullRequest): Promise<void> {
  for (const sha of new Set([job.previousHeadSha ?? job.headSha, job.headSha, pull.head.sha])) {
    if (!pull.isOpen) await cancelOpenRuns(work, sha, pull.number, MOVES.closed);
    else if (sha !== pull.head.sha) await cancelOpenRuns(work, sha, pull.number, MOVES.pushed);
  }
}

async function check(work: Work, pull: PullRequest, run: CheckRun): Promise<CheckResult> {
  const analysis = await analysePullRequest(work, pull);
  const { report } = analysis.review;
  const revision = revisionOf(pull);
  const answer = await applyForSetting(work, pull, analysis);
  // The new head gets a review of its own, with comments on whatever is left.
  if (answer?.commit) {
    const result = resultOf(work, report, analysis, { revision, remarks: [answer.notice] });
    return { ...result, marker: { ...run.marker, applied: true } };
  }
  const oneClick = canCommitTo(work, pull) && !answer?.isBranchClosed ? "button" : undefined;
  const holdsBack = pull.isDraft && !analysis.settings.drafts && report.findings.length > 0;
  const posting = holdsBack ? [DRAFT_REMARK] : await comment(work, pull, analysis, oneClick);
  const remarks = [...(answer ? [answer.notice] : []), ...posting];
  const result = await buildAndConclude(work, analysis, { revision, oneClick, remarks });
  return { ...result, marker: { ...run.marker, draft: holdsBack } };
}

/** Posts the review, and gives what the summary is to say about that. The check run has every finding regardless. */
async function comment(
  work: Work,
  pull: PullRequest,
  { review, settings, checkout }: PullAnalysis,
  oneClick?: OneClick,
): Promise<string[]> {
  const { repo, app, signal, metrics, log } = work;
  metrics.stage("post");
  try {
    const author = `${app.slug}[bot]`;
    const posted = await postReview({
      repo,
      pull,
      review,
      checkout,
      settings,
      author,
      signal,
      oneClick,
    });
    for (const rule of posted.suggested) metrics.suggestionPosted(rule);
    for (const rule of posted.fixed) metrics.suggestionFixed(rule);
    return posted.notes;
  } catch (error) {
    if (!isRefusal(error) && !(isOutage(error) && work.isLastAttempt)) throw error;
    log.warn({ err: error }, "GitHub refused the review");
    return [`GitHub refused the review, but every finding is here: ${prose(messageOf(error), 300)}`];
  }
}
