import { z } from "zod";

/** A job, with what a queue needs to know about it. It is stored as JSON. */
export const ticketSchema = z.object({
  /** Names the pull request or merge group. The tickets of one lane run one at a time, in order. */
  lane: z.string(),
  /** Says what the job would do. A ticket is dropped while one with the same id waits in its lane. */
  id: z.string(),
  installationId: z.number(),
  /**
   * The state of the lane that the job is about (such as its head and base, or that it was closed), and GitHub's time
   * for that state in milliseconds. A ticket aborts a running one whose state differs and is not newer, since
   * deliveries can arrive out of order. A ticket without a revision neither aborts nor is aborted.
   */
  revision: z.object({ state: z.string(), at: z.number() }).optional(),
  /** Added to every log line of the job. */
  labels: z.object({ repository: z.string(), pullRequest: z.number().optional(), delivery: z.string().optional() }),
  job: z.unknown(),
});

export type Ticket = z.infer<typeof ticketSchema>;

/**
 * A job runs at least once. A waiting job is never dropped for a newer one: it may have a check run to close, so it
 * runs and finds itself out of date.
 */
export interface JobQueue {
  /** Resolves once the ticket is queued. */
  add(ticket: Ticket): Promise<void>;
}

/** The abort reason of a job whose pull request has a newer head or was closed. The job closes its check run. */
export class Superseded extends Error {
  override readonly name = "Superseded";
}

/** The abort reason of a job that will be resumed, here or elsewhere. The job leaves its check run open. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

export function supersedes({ revision: next }: Ticket, { revision: running }: Ticket): boolean {
  return next !== undefined && running !== undefined && next.state !== running.state && next.at >= running.at;
}
