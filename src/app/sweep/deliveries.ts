import type { Octokit } from "@octokit/rest";
import { statusOf } from "../../github/repo.ts";

const EVENTS_WITH_JOBS = new Set(["pull_request", "check_run", "check_suite", "merge_group"]);

interface Delivery {
  id: number | bigint;
  guid: string;
  event: string;
  at: number;
  isAccepted: boolean;
}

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

/** GitHub's own filter for failures leaves out those that got no answer at all. */
async function* newestDeliveries(app: Octokit): AsyncGenerator<Delivery> {
  for await (const { data } of app.paginate.iterator(app.apps.listWebhookDeliveries, { per_page: 100 })) {
    for (const { id, guid, event, delivered_at, status_code } of data) {
      yield { id, guid, event, at: Date.parse(delivered_at), isAccepted: status_code >= 200 && status_code < 300 };
    }
  }
}
