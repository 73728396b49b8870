import type { Octokit } from "@octokit/rest";
import * as z from "zod";
import { isApplyLabel } from "../../github/apply/label.ts";
import { statusOf, unless } from "../../github/repo.ts";
import type { LabelJob } from "../job.ts";

const EVENTS_WITH_JOBS = new Set(["pull_request", "check_run", "check_suite", "merge_group"]);

interface Delivery {
  id: number | bigint;
  guid: string;
  event: string;
  action: string | null;
  repositoryId: number | null;
  at: number;
  isAccepted: boolean;
}

export type Labelling = Pick<LabelJob, "delivery" | "sender" | "headSha">;

const labellingSchema = z.object({
  request: z.object({
    payload: z.object({
      number: z.number(),
      label: z.object({ name: z.string() }),
      sender: z.object({ login: z.string() }),
      pull_request: z.object({ head: z.object({ sha: z.string() }) }),
    }),
  }),
});

/** When the App last accepted a webhook before this time, as far back as GitHub remembers. */
export async function lastAcceptedAt(app: Octokit, before: number): Promise<number | undefined> {
  for await (const { at, isAccepted } of newestDeliveries(app)) if (isAccepted && at < before) return at;
  return undefined;
}

/** Has GitHub send again, oldest first, each webhook since that time which never got through. Gives their number. */
export async function redeliverFailed(app: Octokit, since: number): Promise<number> {
  const accepted = new Set<string>();
  const failed = new Map<string, Delivery>();
  for await (const delivery of newestDeliveries(app)) {
    if (delivery.at < since) break;
    if (delivery.isAccepted) accepted.add(delivery.guid);
    else if (EVENTS_WITH_JOBS.has(delivery.event)) failed.set(delivery.guid, delivery);
  }
  const lost = [...failed.values()].filter(({ guid }) => !accepted.has(guid)).reverse();
  for (const { id } of lost) {
    try {
      // An id can be too large for a number.
      await app.request(`POST /app/hook/deliveries/${String(id)}/attempts`);
    } catch (error) {
      if (![400, 404, 422].includes(statusOf(error) ?? 0)) throw error;
    }
  }
  return lost.length;
}

/** Who added the label that a pull request still has, and on which head. Only its webhook says both. */
export async function findLabelling(
  app: Octokit,
  wanted: { repositoryId: number; pull: number; since: number },
): Promise<Labelling | undefined> {
  for await (const { id, guid, event, action, repositoryId, at } of newestDeliveries(app)) {
    if (at < wanted.since) break;
    if (event !== "pull_request" || action !== "labeled" || repositoryId !== wanted.repositoryId) continue;
    const answer = await unless(404, app.request(`GET /app/hook/deliveries/${String(id)}`));
    const payload = labellingSchema.safeParse(answer?.data).data?.request.payload;
    if (payload?.number !== wanted.pull || !isApplyLabel(payload.label.name)) continue;
    return { delivery: guid, sender: payload.sender.login, headSha: payload.pull_request.head.sha };
  }
  return undefined;
}

/** GitHub's own filter for failures leaves out those that got no answer at all. */
async function* newestDeliveries(app: Octokit): AsyncGenerator<Delivery> {
  for await (const { data } of app.paginate.iterator(app.apps.listWebhookDeliveries, { per_page: 100 })) {
    for (const { id, guid, event, action, repository_id, delivered_at, status_code } of data) {
      const isAccepted = status_code >= 200 && status_code < 300;
      yield { id, guid, event, action, repositoryId: repository_id, at: Date.parse(delivered_at), isAccepted };
    }
  }
}
