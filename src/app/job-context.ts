import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import type { MergeBaseByGit } from "../github/pull-request.ts";
import type { Runner } from "../runner/runner.ts";

/** What one job is given. A job that rejects is run again later, unless it was aborted or this is its last attempt. */
export interface JobContext {
  /**
   * Acts as the installation. It waits out both rate limits and replaces an expired token. After a 5xx or a lost
   * connection it sends the request again, unless the call says `request: { retries: 0 }`, as a write must that would
   * be harmful twice. It still works after `signal` is aborted, so that the check run can be closed.
   */
  readonly octokit: Octokit;
  /** The App itself. Its comments are by `${slug}[bot]`. */
  readonly app: { id: number; slug: string };
  /** What the installation has granted, such as `{ contents: "write" }`. */
  readonly permissions: Readonly<Record<string, string | undefined>>;
  readonly log: Logger;
  readonly metrics: JobMetrics;
  /** Its reason is `Superseded` or `Interrupted`. A limit does not abort it: that is a `Failure` from the runner. */
  readonly signal: AbortSignal;
  /** Nothing will run this job again, so it must not leave its check run open. */
  readonly isLastAttempt: boolean;
  readonly mergeBaseByGit: MergeBaseByGit;
  /**
   * Fetches and checks out the commits, and opens a runner there; both are cleaned up when the job ends. A fetch that
   * keeps failing and an exceeded limit are thrown as a `Failure`, here or by the runner.
   */
  openRunner(source: Source): Promise<Runner>;
}

export interface Source {
  /** The base repository. */
  repository: { id: number; owner: string; name: string; cloneUrl: string; defaultBranch: string; isPrivate: boolean };
  head: string;
  /** The merge base. */
  base?: string;
  /** Whether the head comes from another repository. */
  isFork: boolean;
}

export interface JobMetrics {
  /** Ends the stage before, and times this one until the next or the end of the job. Fits `ReviewRequest.onStage`. */
  readonly stage: (name: string) => void;
  finding(rule: string): void;
  suggestionPosted(rule: string): void;
  /** A finding that had a suggestion is gone after a later push. */
  suggestionFixed(rule: string): void;
}
