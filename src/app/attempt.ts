import type { Logger } from "pino";
import type { BuildHost } from "../runner/build-host.ts";
import { openIsolatedRunner } from "../runner/isolated-runner.ts";
import { findMergeBase } from "../runner/merge-base.ts";
import type { Runner } from "../runner/runner.ts";
import { type Caller, type GitHubApp, InstallationGone } from "../github/client/github-app.ts";
import type { JobContext, JobMetrics } from "./job-context.ts";
import type { Job } from "./job.ts";
import type { Metrics, Outcome } from "./metrics.ts";
import { type Attempt, Interrupted, type Retry, Superseded } from "./queue/queue.ts";

export interface Workshop {
  github: GitHubApp;
  host: BuildHost;
  metrics: Metrics;
  log: Logger;
  runJob: (job: Job, context: JobContext) => Promise<void>;
}

interface Ending {
  outcome: Outcome;
  retry?: Retry;
  error?: unknown;
}

/** They add up to about an hour, which outlasts most of GitHub's outages. */
const RETRY_DELAYS_MS = [1, 3, 10, 30, 90, 300, 900, 1800].map((seconds) => seconds * 1000);
const LAST_ATTEMPT = RETRY_DELAYS_MS.length + 1;

const LOG_LEVELS: Partial<Record<Outcome, "warn" | "error">> = { retried: "warn", failed: "error" };

/** Makes one attempt at a job, and says whether and when to make another. */
export async function attemptJob(workshop: Workshop, job: Job, attempt: Attempt): Promise<Retry | undefined> {
  const log = workshop.log.child(labelsOf(job));
  const metrics = workshop.metrics.forAttempt();
  const startedAt = Date.now();
  log.info({ attempt: attempt.number }, "Job started");

  let limitedUntil: number | undefined;
  const caller: Caller = { log, signal: interruption(attempt), onRateLimited: ({ until }) => (limitedUntil = until) };
  let ending = await work(workshop, job, attempt, { ...caller, metrics }).then(
    (): Ending => ({ outcome: "done" }),
    (error: unknown) => afterError(error, attempt),
  );
  // The job may have caught the refusal, or been stopped quietly. Either way its work is not done.
  if (limitedUntil !== undefined) ending = waitFor("postponed", limitedUntil - Date.now());
  if (attempt.signal.reason instanceof Interrupted) ending = waitFor("interrupted", 0);

  const { outcome, retry, error } = ending;
  metrics.end(outcome);
  const fields = { outcome, ms: Date.now() - startedAt, retryInMs: retry?.delayMs, err: error };
  log[LOG_LEVELS[outcome] ?? "info"](fields, "Job ended");
  return retry;
}

export function labelsOf(job: Job): Record<string, string | number | undefined> {
  const { kind, repository, headSha, delivery } = job;
  const pullRequest = "pull" in job ? job.pull : undefined;
  return { kind, repository: `${repository.owner}/${repository.name}`, pullRequest, head: headSha, delivery };
}

async function work(
  workshop: Workshop,
  job: Job,
  attempt: Attempt,
  caller: Caller & { metrics: JobMetrics },
): Promise<void> {
  const { github, host } = workshop;
  const { log, metrics } = caller;
  const { signal } = attempt;
  if (attempt.number > LAST_ATTEMPT) throw new Error("The job has outlived too many workers");
  const installation = await github.installation(job.installationId, caller);
  const token = (fetchAttempt: number): Promise<string> => installation.token({ wasRefused: fetchAttempt > 0 });
  const runners: Runner[] = [];
  try {
    await workshop.runJob(job, {
      octokit: installation.octokit,
      app: await github.identity(caller),
      permissions: installation.permissions,
      log,
      metrics,
      signal,
      isLastAttempt: attempt.number === LAST_ATTEMPT,
      mergeBaseByGit: (commits) => findMergeBase({ ...commits, token, signal }, host),
      async openRunner({ repository, head, base, isFork }) {
        metrics.stage("checkout");
        const runner = await openIsolatedRunner(host, {
          repository,
          head,
          base,
          signal,
          cloneUrl: repository.cloneUrl,
          fork: isFork ? String("pull" in job ? job.pull : head) : undefined,
          token,
          readOnlyToken: installation.readOnlyToken,
        });
        runners.push(runner);
        return runner;
      },
    });
  } finally {
    await Promise.all(runners.map((runner) => runner.close()));
  }
}

function afterError(error: unknown, { number, signal }: Attempt): Ending {
  if (signal.reason instanceof Superseded) return { outcome: "superseded" };
  if (error instanceof InstallationGone) return { outcome: "dropped" };
  const delayMs = RETRY_DELAYS_MS[number - 1];
  return delayMs === undefined
    ? { outcome: "failed", error }
    : { outcome: "retried", retry: { delayMs, counts: true }, error };
}

function waitFor(outcome: Outcome, delayMs: number): Ending {
  return { outcome, retry: { delayMs: Math.max(0, delayMs), counts: false } };
}

/** A superseded job still talks to GitHub, to close its check run. An interrupted one has to stop at once. */
function interruption({ signal }: Attempt): AbortSignal {
  const controller = new AbortController();
  signal.addEventListener("abort", () => {
    if (signal.reason instanceof Interrupted) controller.abort(signal.reason);
  });
  return controller.signal;
}
