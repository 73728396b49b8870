import { readRepository } from "../../github/pull-request.ts";
import type { MergeGroupJob } from "../job.ts";
import { analyse, buildAndConclude, type Work } from "./analysis.ts";
import { cancelOpenRuns, conclude, takeRun } from "./check.ts";

const BASE_IN_REF = /-(?<sha>[0-9a-f]{40,64})$/;

/** A merge group has no conversation, so it gets the check run only. */
export async function checkMergeGroup(job: MergeGroupJob, work: Work): Promise<void> {
  const { headSha: head, headRef, baseSha: base = BASE_IN_REF.exec(headRef)?.groups?.sha } = job;
  if (job.closed) return cancelOpenRuns(work, head, undefined, "The commit has left the merge queue.");

  const run = await takeRun(work, head, { v: 1, rerun: job.rerun ? job.delivery : undefined });
  if (!run) return;
  await conclude(work, run, async () => {
    const repository = await readRepository(work.repo);
    // Only someone with write access can queue a pull request, so a fork's code is trusted here as it will be once merged.
    const analysis = await analyse(work, { repository, head, base, isFork: false });
    const revision = { repositoryUrl: repository.url, sha: head };
    return buildAndConclude(work, analysis, { revision, remarks: [] });
  });
}
