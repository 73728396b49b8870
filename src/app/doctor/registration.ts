import type { Octokit } from "@octokit/rest";
import { counted } from "../../counted.ts";
import { PAGE_SIZE } from "../../github/repo.ts";
import type { Manifest } from "../manifest.ts";
import type { Checkup } from "./checkup.ts";

type Permissions = Readonly<Record<string, string | undefined>>;

const LEVELS = ["read", "write", "admin"];
const SETTINGS_PAGE = "under “Permissions & events” in the App's settings";
/** Only a merge queue needs these. */
const OPTIONAL = ["merge_queues: read", "merge_group"];
/** GitHub sends these to an App that can write checks, whether it subscribes or not. */
const CHECK_EVENTS = ["check_run", "check_suite"];
const MAX_NAMED = 10;

export function checkPermissions(granted: Permissions, needs: Manifest): Checkup {
  const missing = lacking(granted, needs.default_permissions);
  const commits =
    granted.contents === "write" ? "It can commit fixes." : "Without `contents: write`, it commits no fix.";
  if (missing.length === 0) return { name: "Permissions", status: "ok", detail: `It has all it needs. ${commits}` };
  const remedy = `Grant that ${SETTINGS_PAGE}. Each installation then has to accept the change.`;
  return { name: "Permissions", status: gravityOf(missing), detail: `The App lacks ${listed(missing)}.`, remedy };
}

export function checkEvents(events: readonly string[], granted: Permissions, needs: Manifest): Checkup {
  const received = [...events, ...(granted.checks === "write" ? CHECK_EVENTS : [])];
  const missing = needs.default_events.filter((event) => !received.includes(event));
  if (missing.length === 0) return { name: "Events", status: "ok", detail: "It is sent all it needs." };
  const detail = `The App is not sent ${listed(missing)}.`;
  return { name: "Events", status: gravityOf(missing), detail, remedy: `Subscribe to that ${SETTINGS_PAGE}.` };
}

export async function checkInstallations(octokit: Octokit, asked: Permissions, appPage: string): Promise<Checkup> {
  const name = "Installations";
  const installations = await octokit.paginate(octokit.apps.listInstallations, { per_page: PAGE_SIZE });
  if (installations.length === 0) {
    const remedy = `Install it at ${appPage}/installations/new. A private App can go only on the account that owns it.`;
    return { name, status: "failed", detail: "The App is installed nowhere.", remedy };
  }
  const troubles = installations.flatMap(({ id, account, permissions, suspended_at }) => {
    const owner = `\`${account?.login ?? id}\``;
    const unaccepted = lacking(permissions, asked);
    if (suspended_at) return [`${owner} has suspended it.`];
    return unaccepted.length > 0 ? [`${owner} has not accepted ${listed(unaccepted)}.`] : [];
  });
  const count = `It is installed on ${counted(installations.length, "account")}.`;
  if (troubles.length === 0) return { name, status: "ok", detail: count };
  const more = troubles.length > MAX_NAMED ? [`So it is with ${troubles.length - MAX_NAMED} more.`] : [];
  const remedy = "An owner of the account changes that in its settings, under “GitHub Apps”.";
  return { name, status: "warning", detail: [count, ...troubles.slice(0, MAX_NAMED), ...more].join(" "), remedy };
}

function lacking(granted: Permissions, wanted: Permissions): string[] {
  return Object.entries(wanted)
    .filter(([name, level = ""]) => LEVELS.indexOf(granted[name] ?? "") < LEVELS.indexOf(level))
    .map(([name, level = ""]) => `${name}: ${level}`);
}

function gravityOf(missing: string[]): Checkup["status"] {
  return missing.every((name) => OPTIONAL.includes(name)) ? "warning" : "failed";
}

function listed(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names.map((name) => `\`${name}\``));
}
