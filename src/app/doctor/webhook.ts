import type { Octokit } from "@octokit/rest";
import { unless } from "../../github/repo.ts";
import type { ServerConfig } from "../server-config.ts";
import type { Checkup } from "./checkup.ts";

const NAME = "Webhook";
const PLACEHOLDER_HOST = "typemend.example.com";
/** GitHub sends these as the App is registered and installed, which comes before its first start. */
const SET_UP_EVENTS = ["ping", "installation", "installation_repositories"];
/** The App's own refusals. Any other failure means that the delivery did not reach it. */
const OWN_STATUSES = [400, 401, 500];

/** Judges the address by how GitHub's last delivery went: reaching it from here would prove nothing. */
export async function checkWebhook(octokit: Octokit, config: ServerConfig): Promise<Checkup> {
  const hook = (await unless(404, octokit.apps.getWebhookConfigForApp()))?.data ?? {};
  const url = hook.url && URL.canParse(hook.url) ? new URL(hook.url) : undefined;
  const publicUrl = config.env.TYPEMEND_PUBLIC_URL?.replace(/\/$/, "");
  const expected = config.WEBHOOK_PROXY_URL ?? (publicUrl && publicUrl + config.WEBHOOK_PATH);
  const setAddress = `In the App's settings, set the webhook's URL to ${expected ?? `this server's address and \`${config.WEBHOOK_PATH}\``}.`;
  if (!url || url.host === PLACEHOLDER_HOST)
    return failed("The App has no address of its own for webhooks.", setAddress);

  // Without any password that the URL holds.
  const address = url.origin + url.pathname;
  if (hook.content_type === "form") {
    return failed(
      "GitHub sends forms, and the App takes only JSON.",
      "Set `content_type` to `json` with `PATCH /app/hook/config`.",
    );
  }
  const [last] = (await octokit.apps.listWebhookDeliveries({ per_page: 1 })).data;
  if (last && last.status_code >= 200 && last.status_code < 300) {
    const detail = `GitHub's last delivery to ${address} arrived, at ${last.delivered_at}.`;
    if (!expected || expected.replace(/\/$/, "") === address.replace(/\/$/, ""))
      return { name: NAME, status: "ok", detail };
    return {
      name: NAME,
      status: "warning",
      detail: `${detail} That is not this server's address.`,
      remedy: setAddress,
    };
  }
  const retry = "Then press “Redeliver” under “Advanced” in the App's settings, or push to a pull request.";
  if (!last) {
    const detail = `GitHub has sent nothing to ${address} lately.`;
    return {
      name: NAME,
      status: "warning",
      detail,
      remedy: "Start the App and open a pull request, then check again.",
    };
  }
  const isOtherPath = !config.WEBHOOK_PROXY_URL && url.pathname !== config.WEBHOOK_PATH;
  if (!isOtherPath && SET_UP_EVENTS.includes(last.event) && !OWN_STATUSES.includes(last.status_code)) {
    return {
      name: NAME,
      status: "warning",
      detail: `GitHub's last delivery did not reach ${address}. It was \`${last.event}\`, which usually comes before the App's first start.`,
      remedy:
        "With the App running, open a pull request or press “Redeliver” under “Advanced” in the App's settings, then check again.",
    };
  }
  const remedy = isOtherPath ? setAddress : remedyFor(last.status_code, config);
  return failed(
    `GitHub's last delivery to ${address} failed, at ${last.delivered_at}: ${last.status}.`,
    `${remedy} ${retry}`,
  );
}

function remedyFor(status: number, { HOST, PORT, WEBHOOK_PATH }: ServerConfig): string {
  if (status === 400 || status === 401) return "Make `WEBHOOK_SECRET` the same as the secret in the App's settings.";
  if (status === 500) return "The App could not queue the job: see its log, and Redis.";
  return `Start the App, and have that address pass \`${WEBHOOK_PATH}\` on to ${HOST}:${PORT}.`;
}

function failed(detail: string, remedy: string): Checkup {
  return { name: NAME, status: "failed", detail, remedy };
}
