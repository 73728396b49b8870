// Who added the label, and on which head, for a run that was not started by that event.
import * as z from "zod";
import type { PullRequest } from "../pull-request.ts";
import { PAGE_SIZE, type Repo } from "../repo.ts";
import { isApplyLabel } from "./label.ts";

export interface WaitingLabel {
  /** The id of the event that added it. */
  id: string;
  sender: string;
  /** The branch's tip at that moment. */
  headSha: string;
}

const labellingSchema = z.object({
  id: z.union([z.number(), z.bigint()]),
  event: z.literal("labeled"),
  label: z.object({ name: z.string() }),
  actor: z.object({ login: z.string() }).nullable(),
  created_at: z.string(),
});

/** Gives nothing if there is no label, or if GitHub's records do not show who added it and to what. */
export async function findWaitingLabel(target: Repo, pull: PullRequest): Promise<WaitingLabel | undefined> {
  if (!pull.labels.some(isApplyLabel)) return undefined;
  const { octokit, ...repo } = target;
  const query = { ...repo, issue_number: pull.number, per_page: PAGE_SIZE };
  const labelling = (await octokit.paginate(octokit.rest.issues.listEvents, query))
    .flatMap((event) => labellingSchema.safeParse(event).data ?? [])
    .findLast(({ label }) => isApplyLabel(label.name));
  if (!labelling?.actor) return undefined;
  // A fork's pushes are not in this repository's records. Its label is refused on any head.
  const headSha = pull.isFork ? pull.head.sha : await tipAt(target, pull.head.ref, Date.parse(labelling.created_at));
  return headSha ? { id: String(labelling.id), sender: labelling.actor.login, headSha } : undefined;
}

/** Goes by GitHub's own record of pushes, since a commit's dates are whatever its author says. */
async function tipAt({ octokit, ...repo }: Repo, branch: string, time: number): Promise<string | undefined> {
  const query = { ...repo, ref: `refs/heads/${branch}`, direction: "desc", per_page: PAGE_SIZE } as const;
  const { data: pushes } = await octokit.rest.repos.listActivities(query);
  return pushes.find(({ timestamp }) => Date.parse(timestamp) <= time)?.after;
}
