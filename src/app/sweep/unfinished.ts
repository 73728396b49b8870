import type { Octokit } from "@octokit/rest";
import { isApplyLabel } from "../../github/apply/label.ts";
import { findRuns } from "../../github/check-run.ts";
import type { Job } from "../job.ts";
import { findLabelling } from "./deliveries.ts";

export interface Search {
  octokit: Octokit;
  /** Acts as the App itself. */
  app: Octokit;
  appId: number;
  installationId: number;
  repository: Job["repository"];
  /** Pull requests that were last updated before this time are backlog. */
  since: number;
}

interface Head {
  pull: number;
  headSha: string;
  isRecent: boolean;
  hasLabel: boolean;
}

/** Each costs a request, and an installation has 5,000 an hour. */
const BACKLOG_LOOKED_AT = 100;

/** The jobs that may be left to do in a repository. One that turns out to be done already does nothing. */
export async function* unfinishedJobs(search: Search): AsyncGenerator<Job> {
  const { octokit, app, installationId, repository, since } = search;
  const common = { version: 1, installationId, repository } as const;

  let backlog = 0;
  for await (const { isRecent, hasLabel, pull, headSha } of newestHeads(search, "open")) {
    if (!isRecent && ++backlog > BACKLOG_LOOKED_AT) break;
    // A recent one may have lost a job although its head was checked: it was a draft then, or had another base.
    if (isRecent || (await hasOpenRun(search, headSha))) yield { ...common, kind: "review", pull, headSha };
    const labelling = isRecent && hasLabel && (await findLabelling(app, { repositoryId: repository.id, pull, since }));
    if (labelling) yield { ...common, kind: "label", pull, ...labelling };
  }

  for await (const { isRecent, pull, headSha } of newestHeads(search, "closed")) {
    if (!isRecent) break;
    if (await hasOpenRun(search, headSha)) yield { ...common, kind: "review", pull, headSha };
  }

  const groups = { owner: repository.owner, repo: repository.name, ref: "heads/gh-readonly-queue/" };
  for (const { ref, object } of (await octokit.git.listMatchingRefs(groups)).data) {
    yield { ...common, kind: "merge-group", headRef: ref, headSha: object.sha };
  }
}

async function* newestHeads({ octokit, repository, since }: Search, state: "open" | "closed"): AsyncGenerator<Head> {
  const query = { owner: repository.owner, repo: repository.name, state, sort: "updated", direction: "desc" } as const;
  for await (const { data } of octokit.paginate.iterator(octokit.pulls.list, { ...query, per_page: 100 })) {
    for (const { number, head, labels, updated_at } of data) {
      const hasLabel = labels.some(({ name }) => isApplyLabel(name));
      yield { pull: number, headSha: head.sha, hasLabel, isRecent: Date.parse(updated_at) >= since };
    }
  }
}

async function hasOpenRun({ octokit, repository, appId }: Search, sha: string): Promise<boolean> {
  const runs = await findRuns({ octokit, owner: repository.owner, repo: repository.name }, appId, sha);
  return runs.some(({ isOpen }) => isOpen);
}
