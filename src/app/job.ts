import * as z from "zod";

const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);
const id = z.int().positive();

const common = {
  version: z.literal(1),
  installationId: id,
  repository: z.object({ id, owner: z.string().min(1), name: z.string().min(1) }),
  /** The commit that the event named. */
  headSha: commitId,
  /** The webhook's `X-GitHub-Delivery`, which a redelivery keeps. A job that the sweep found has none. */
  delivery: z.string().optional(),
};

/**
 * Brings a pull request up to date. Deliveries come late and out of order, so the job acts on the pull request as it
 * is when the job runs: it reviews the head if that is still to do, and closes the runs that nobody will finish.
 */
const reviewJob = z.object({
  ...common,
  kind: z.literal("review"),
  pull: id,
  /** The head before a push. */
  previousHeadSha: commitId.optional(),
  /** Somebody asked for a new check run. */
  rerun: z.boolean().optional(),
  /** The pull request was closed, so work on it is to stop. */
  closed: z.boolean().optional(),
});

/** Checks a commit of the merge queue. */
const mergeGroupJob = z.object({
  ...common,
  kind: z.literal("merge-group"),
  /** Shaped `refs/heads/gh-readonly-queue/BASE/pr-NUMBER-SHA`. */
  headRef: z.string().min(1),
  /** The commit that the group is built on. Without it, the one that `headRef` names. */
  baseSha: commitId.optional(),
  rerun: z.boolean().optional(),
  /** The group has left the queue, so work on it is to stop. */
  closed: z.boolean().optional(),
});

/** Commits the recommended fixes, for the person who pressed the check run's button. */
const applyJob = z.object({ ...common, kind: z.literal("apply"), pull: id, checkRunId: id, sender: z.string().min(1) });

/** The same, for the person who added the label. */
const labelJob = z.object({ ...common, kind: z.literal("label"), pull: id, sender: z.string().min(1) });

export const jobSchema = z.discriminatedUnion("kind", [reviewJob, mergeGroupJob, applyJob, labelJob]);

/** Running a job twice, or again after it was killed at any point, does nothing twice. */
export type Job = z.infer<typeof jobSchema>;
export type ReviewJob = z.infer<typeof reviewJob>;
export type MergeGroupJob = z.infer<typeof mergeGroupJob>;
export type ApplyJob = z.infer<typeof applyJob>;
export type LabelJob = z.infer<typeof labelJob>;

/** Jobs with one key run one at a time, in order. */
export function jobKey(job: Job): string {
  return `${job.repository.id}/${job.kind === "merge-group" ? job.headSha : job.pull}`;
}

/** Whether a new job makes a running one with the same key pointless, so that the running one is to be aborted. */
export function supersedes(next: Job, running: Job): boolean {
  if ("sender" in next || "sender" in running) return false;
  return next.closed === true || next.headSha !== running.headSha;
}
