import type { Job } from "../job.ts";

/**
 * Runs each job at least once, and those with one `jobKey` one at a time and in order: they make up a lane. A waiting
 * job is never dropped for a newer one. It may have a check run to close, so it runs and finds itself out of date.
 */
export interface JobQueue {
  /** Resolves once the job is queued. A running job that it `supersedes` is aborted. */
  add(job: Job): Promise<void>;
  /** Starts running jobs in this process. */
  work(handler: JobHandler, concurrency: number): void;
  /** The number of lanes in each state. */
  depth(): Promise<{ waiting: number; running: number }>;
  isConnected(): boolean;
  /** Lets work finish for this long, then interrupts what is still running. */
  close(drainMs: number): Promise<void>;
}

/** Resolves to nothing when the job is over, whether done or given up. It never rejects. */
export type JobHandler = (job: Job, attempt: Attempt) => Promise<Retry | undefined>;

export interface Attempt {
  /** From 1. An attempt whose worker was killed counts. */
  number: number;
  signal: AbortSignal;
}

export interface Retry {
  delayMs: number;
  /** False when the job only had to wait, for a rate limit or a restart. */
  counts: boolean;
}

/** The abort reason of a job whose pull request has a newer head or was closed. The job that superseded it runs next. */
export class Superseded extends Error {
  override readonly name = "Superseded";
}

/** The abort reason of a job that will be resumed, here or elsewhere. The job leaves its check run open. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}
