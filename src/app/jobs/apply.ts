import {
  type Answer,
  type Application,
  applyPatch,
  type Committer,
  recommendedPatch,
} from "../../github/apply/apply.ts";
import { commitSafeFixes } from "../../github/apply/automatic.ts";
import { answerLabel } from "../../github/apply/label.ts";
import { writeFiles } from "../../github/apply/patch.ts";
import { answerButton, readRun } from "../../github/check-run.ts";
import { atHead, type PullRequest, readPullRequest } from "../../github/pull-request.ts";
import { startReview } from "../../review/review.ts";
import type { ApplyJob, LabelJob } from "../job.ts";
import { analysePullRequest, canCommitTo, type PullAnalysis, sourceOf, type Work } from "./analysis.ts";
import { isFinal, publicCause, runsOf } from "./check.ts";

const NO_PERMISSION = "The App does not have `contents: write` here. Its owner can grant that in the App's settings.";

/** Commits the recommended fixes, and says on the check run whether it did. */
export async function applyForButton(job: ApplyJob, work: Work): Promise<void> {
  const run = await readRun(work.repo, job.checkRunId);
  if (run.marker.applied) return;
  const pull = await readPullRequest(work.repo, job.pull);
  const { notice, commit } = await applyPatch(committerOf(work), applicationOf(job, work, pull));
  const hasButton = !commit && canCommitTo(work, pull) && pull.head.sha === job.headSha;
  await answerButton(work.repo, run, { notice, applied: commit !== undefined, hasButton });
}

/** The same for the label, which is answered in the conversation. The button has nothing left to do then. */
export async function applyForLabel(job: LabelJob, work: Work): Promise<void> {
  const pull = await readPullRequest(work.repo, job.pull);
  const request = { ...applicationOf(job, work, pull), id: job.delivery ?? job.headSha };
  const answer = await answerLabel(committerOf(work), request);
  if (!answer?.commit) return;
  const [run] = await runsOf(work, job.headSha, job.pull);
  if (run) await answerButton(work.repo, run, { notice: answer.notice, applied: true, hasButton: false });
}

/** Commits the safe fixes, if the settings ask for that on this pull request. */
export function applyForSetting(work: Work, pull: PullRequest, analysis: PullAnalysis): Promise<Answer | undefined> {
  const { settings, checkout } = analysis;
  return commitSafeFixes(committerOf(work), {
    ...analysis,
    pull,
    async buildWith(files) {
      const runner = await work.openRunner(sourceOf(pull, checkout.base));
      writeFiles(runner.root, files);
      return (await startReview({ runner, settings, base: checkout.base, onStage: work.metrics.stage })).build();
    },
  });
}

function applicationOf(
  { headSha, sender }: ApplyJob | LabelJob,
  work: Work,
  current: PullRequest,
): Application & { sender: string } {
  const pull = atHead(current, headSha);
  // Nothing of the first review is kept, and the settings may have changed since. So the fixes are found afresh.
  return { pull, sender, makePatch: async () => recommendedPatch(await analysePullRequest(work, pull)) };
}

function committerOf(work: Work): Committer {
  const { repo, app, permissions, log } = work;
  return {
    repo,
    pusher: repo,
    login: () => Promise.resolve(`${app.slug}[bot]`),
    missingPermission: () => Promise.resolve(permissions.contents === "write" ? undefined : NO_PERMISSION),
    isFinal: (error) => isFinal(work, error),
    explain(error) {
      log.info({ err: error }, "Did not apply the fixes");
      return publicCause(error);
    },
  };
}
