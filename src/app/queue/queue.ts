import type { Job } from "../job.ts";

/**
 * Runs each job at least once, and those with one `jobKey` one at a time. A waiting job is never dropped for a newer
 * one: it may have a check run to close, so it runs and finds itself out of date.
 */
export interface JobQueue {
  /** Resolves once the job is queued. A running job that it `supersedes` is aborted. */
  add(job: Job): Promise<void>;
}

/**
 * The abort reason of a job whose pull request has a newer head or was closed. The job that superseded it runs next.
 */
export class Superseded extends Error {
  override readonly name = "Superseded";
}

/** The abort reason of a job that will be resumed, here or elsewhere. The job leaves its check run open. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}
