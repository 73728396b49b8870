import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../failure.ts";
import { cancelRun, type CheckResult, type CheckRun } from "../../github/check-run.ts";
import { idOf } from "../../github/markers.ts";
import { postReview, revisionOf } from "../../github/post-review.ts";
import { howMoved, MOVES, type PullRequest, readPullRequest } from "../../github/pull-request.ts";
import { isOutage, isRefusal } from "../../github/repo.ts";
import { prose } from "../../github/text/markdown.ts";
import type { ReviewJob } from "../job.ts";
import { Superseded } from "../queue/queue.ts";
import { analysePullRequest, buildAndConclude, canCommitTo, type PullAnalysis, type Work } from "./analysis.ts";
import { cancelOpenRuns, conclude, takeRun } from "./check.ts";

const DRAFT_REMARK =
  "This is a draft, so comments wait until it is ready for review. `drafts: true` posts them at once.";

const LAG_PAUSES_MS = [500, 1500, 3000];

export async function reviewPullRequest(job: ReviewJob, work: Work): Promise<void> {
  const pull = await readAfterEvent(job, work);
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

/** The API can lag behind a push's webhook. If it stays behind, the branch has been forced back since. */
async function readAfterEvent(job: ReviewJob, { repo }: Work): Promise<PullRequest> {
  for (const pause of LAG_PAUSES_MS) {
    const pull = await readPullRequest(repo, job.pull);
    if (pull.head.sha !== job.previousHeadSha || job.headSha === job.previousHeadSha) return pull;
    await sleep(pause);
  }
  return readPullRequest(repo, job.pull);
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
  const holdsBack = pull.isDraft && !analysis.settings.drafts && analysis.review.report.findings.length > 0;
  const remarks = holdsBack ? [DRAFT_REMARK] : await comment(work, pull, analysis);
  const display = { revision: revisionOf(pull), hasButton: canCommitTo(work, pull), remarks };
  return { ...(await buildAndConclude(work, analysis, display)), marker: { ...run.marker, draft: holdsBack } };
}

/** Posts the review, and gives what the summary is to say about that. The check run has every finding regardless. */
async function comment(work: Work, pull: PullRequest, { review, settings, checkout }: PullAnalysis): Promise<string[]> {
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
      hasButton: canCommitTo(work, pull),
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
