import fs from "node:fs";
import { join } from "node:path";
import { Failure, messageOf } from "../../failure.ts";
import { answerButton, readRun } from "../../github/check-run.ts";
import { commitOnHead, hasWriteAccess, type NewContent } from "../../github/apply/commit.ts";
import { editsOf, type Offer, recommendedOffers } from "../../github/plan/suggestions.ts";
import { MOVES, type PullRequest, readPullRequest } from "../../github/pull-request.ts";
import { isRefusal } from "../../github/repo.ts";
import { prose } from "../../github/text/markdown.ts";
import { counted } from "../../counted.ts";
import { applyEdits, editsByPath } from "../../syntax/edits.ts";
import type { ApplyJob } from "../job.ts";
import { analysePullRequest, type Analysis, canCommitTo, type Work } from "./analysis.ts";
import { isFinal, publicCause } from "./check.ts";

const MAX_REASON = 300;

/** Commits the recommended fixes, and says on the check run whether it did. */
export async function applyFixes(job: ApplyJob, work: Work): Promise<void> {
  const run = await readRun(work.repo, job.checkRunId);
  if (run.marker.applied) return;
  const pull = await readPullRequest(work.repo, job.pull);
  const answer = await commitFixes(job, work, pull).then(
    (sha) => ({ notice: `Committed as ${sha}.`, applied: true, hasButton: false }),
    (error: unknown) => {
      if (!isFinal(work, error)) throw error;
      work.log.info({ err: error, sender: job.sender }, "Did not apply the fixes");
      const reason = isRefusal(error) ? `GitHub refused: ${messageOf(error)}` : publicCause(error);
      const hasButton = canCommitTo(work, pull) && pull.head.sha === job.headSha;
      return { notice: `Nothing was committed. ${prose(reason, MAX_REASON)}`, applied: false, hasButton };
    },
  );
  await answerButton(work.repo, run, answer);
}

async function commitFixes(job: ApplyJob, work: Work, pull: PullRequest): Promise<string> {
  const obstacle = await findObstacle(job, work, pull);
  if (obstacle) throw new Failure(obstacle);

  // Nothing of the first review is kept, and the settings may have changed since. So the fixes are found afresh.
  const analysis = await analysePullRequest(work, pull);
  const offers = recommendedOffers(analysis.review.report.findings);
  if (offers.length === 0) throw new Failure(analysis.review.report.problems[0]?.message ?? "No finding has a fix.");
  return commitOnHead(work.repo, pull, fixedFiles(offers, analysis), commitMessage(offers, job.sender));
}

async function findObstacle({ sender, headSha }: ApplyJob, work: Work, pull: PullRequest): Promise<string | undefined> {
  if (!(await hasWriteAccess(work.repo, sender))) return `\`${sender}\` does not have write access to this repository.`;
  if (!pull.isOpen) return MOVES.closed;
  if (pull.head.sha !== headSha) return `${MOVES.pushed} Use the button on that commit's check run.`;
  if (!canCommitTo(work, pull)) return "The App cannot write to this branch. Use the command or the patch below.";
  return undefined;
}

function fixedFiles(offers: Offer[], { review, root }: Analysis): NewContent[] {
  return [...editsByPath(editsOf(offers))].map(([path, edits]) => {
    const source = review.source(path);
    const stats = fs.lstatSync(join(root, path));
    if (!source || !stats.isFile()) throw new Failure(`\`${path}\` is not a regular file. Make its fixes by hand.`);
    return { path, bytes: applyEdits(source.bytes, edits), isExecutable: (stats.mode & fs.constants.S_IXUSR) !== 0 };
  });
}

/** It quotes no source: a commit message can close issues and skip workflows. */
function commitMessage(offers: Offer[], sender: string): string {
  const rules = [...new Set(offers.map(({ finding }) => finding.rule))].map((rule) => `- ${rule}\n`).join("");
  return `Apply ${counted(offers.length, "fix", "fixes")} from typemend\n\n${rules}\nRequested-by: ${sender}\n`;
}
