// A check run's life within a job: which run to work on, and how it is closed whatever happens.
import { Failure, messageOf } from "../../failure.ts";
import { cancelRun, type CheckResult, type CheckRun, completeRun, findRuns, openRun } from "../../github/check-run.ts";
import type { RunMarker } from "../../github/markers.ts";
import { MOVES, PullRequestMoved } from "../../github/pull-request.ts";
import { isOutage, isRefusal } from "../../github/repo.ts";
import { renderFailure } from "../../github/text/summary.ts";
import { RateLimited } from "../../github/client/patient-octokit.ts";
import type { Work } from "./analysis.ts";

/**
 * The run that a job is to complete: one that an earlier job left open, or a new one. Nothing if the work is done.
 * A draft's run is completed a second time once it is ready for its comments.
 */
export async function takeRun(work: Work, sha: string, wanted: RunMarker): Promise<CheckRun | undefined> {
  const runs = await runsOf(work, sha, wanted.pull);
  const [latest] = runs;
  const isOfThisBase = latest !== undefined && latest.marker.base === wanted.base;
  const resumed = isOfThisBase && latest.isOpen ? latest : undefined;
  for (const run of runs) if (run !== resumed) await cancelRun(work.repo, run, MOVES.retargeted);
  if (resumed) return { ...resumed, marker: { ...wanted, rerun: wanted.rerun ?? resumed.marker.rerun } };

  const isRerun = wanted.rerun !== undefined && !runs.some(({ marker }) => marker.rerun === wanted.rerun);
  if (!isOfThisBase || latest.isCancelled || isRerun) return openRun(work.repo, work.app.id, sha, wanted);
  return latest.marker.draft && !wanted.draft ? latest : undefined;
}

export async function cancelOpenRuns(work: Work, sha: string, pull: number | undefined, reason: string): Promise<void> {
  for (const run of await runsOf(work, sha, pull)) await cancelRun(work.repo, run, reason);
}

/** Completes the run with what `check` gives, or with why it failed. It stays open only for a job that will resume it. */
export async function conclude(work: Work, run: CheckRun, check: () => Promise<CheckResult>): Promise<void> {
  try {
    const result = await check();
    work.metrics.stage("check-run");
    await completeRun(work.repo, run, result);
    work.log.info({ conclusion: result.conclusion, checkRun: run.id }, "Completed the check run");
  } catch (error) {
    if (error instanceof PullRequestMoved) return cancelRun(work.repo, run, error.message);
    if (!isFinal(work, error)) throw error;
    work.log.warn({ err: error, checkRun: run.id }, "Could not analyse the commit");
    await completeRun(work.repo, run, { conclusion: "failure", ...renderFailure(publicCause(error)) });
  }
}

/** Whether trying again would not help, or will not happen. Only trouble on GitHub's side passes by itself. */
export function isFinal({ signal, isLastAttempt }: Work, error: unknown): boolean {
  const mayPass = error instanceof RateLimited || isOutage(error);
  return !signal.aborted && (isLastAttempt || !mayPass);
}

/** An unexpected error may quote the server's insides, so it goes to the log only. */
export function publicCause(error: unknown): string {
  if (error instanceof Failure) return error.message;
  if (isRefusal(error)) return `GitHub refused a request (${messageOf(error)}). Check the App's permissions.`;
  const cause = isOutage(error) ? "GitHub's API kept failing." : "typemend met an error of its own.";
  return `${cause} Try again; if it persists, the App's operator has the details in the log.`;
}

export async function runsOf({ repo, app }: Work, sha: string, pull: number | undefined): Promise<CheckRun[]> {
  return (await findRuns(repo, app.id, sha)).filter(({ marker }) => marker.pull === pull);
}
