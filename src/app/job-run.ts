import type { JobContext } from "./job-context.ts";
import type { Job } from "./job.ts";
import { applyForButton, applyForLabel } from "./jobs/apply.ts";
import { checkMergeGroup } from "./jobs/merge-group.ts";
import { reviewPullRequest } from "./jobs/pull-request.ts";

export function runJob(job: Job, context: JobContext): Promise<void> {
  const work = {
    ...context,
    repo: { octokit: context.octokit, owner: job.repository.owner, repo: job.repository.name },
  };
  switch (job.kind) {
    case "review":
      return reviewPullRequest(job, work);
    case "merge-group":
      return checkMergeGroup(job, work);
    case "apply":
      return applyForButton(job, work);
    case "label":
      return applyForLabel(job, work);
  }
}
