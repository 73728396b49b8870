// What `typemend doctor` checks of the App: its variables, Redis, and its registration on GitHub.
import type { Octokit } from "@octokit/rest";
import { pino } from "pino";
import { Failure, messageOf } from "../failure.ts";
import { GitHubApp } from "../github/client/github-app.ts";
import { statusOf } from "../github/repo.ts";
import { checkRedis } from "./doctor/redis.ts";
import { checkEvents, checkInstallations, checkPermissions } from "./doctor/registration.ts";
import { checkWebhook } from "./doctor/webhook.ts";
import type { Checkup } from "./doctor/checkup.ts";
import { OWN_MANIFEST, readManifest } from "./manifest.ts";
import { readServerConfig, type ServerConfig, webhookSecret } from "./server-config.ts";

export type { Checkup };

/** Reads, and changes nothing. It rejects only for an abort. */
export async function checkApp(env: NodeJS.ProcessEnv, signal: AbortSignal): Promise<Checkup[]> {
  if (!env.APP_ID) {
    return [{ name: "App", status: "skipped", detail: "`APP_ID` is not set. Only the GitHub App needs it." }];
  }
  let config: ServerConfig;
  try {
    config = readServerConfig(env);
  } catch (error) {
    return [{ name: "Variables", status: "failed", detail: messageOf(error) }];
  }
  const [redis, github] = await Promise.all([checkRedis(config.REDIS_URL), checkGitHub(config, signal)]);
  signal.throwIfAborted();
  return [checkSecret(config), redis, ...github];
}

function checkSecret(config: ServerConfig): Checkup {
  try {
    webhookSecret(config);
    return { name: "Variables", status: "ok", detail: "All are valid." };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { name: "Variables", status: "failed", detail: error.message };
  }
}

async function checkGitHub(config: ServerConfig, signal: AbortSignal): Promise<Checkup[]> {
  const octokit = new GitHubApp(config.credentials).octokit({ log: pino({ enabled: false }), signal });
  let app: Awaited<ReturnType<Octokit["apps"]["getAuthenticated"]>>["data"];
  try {
    app = (await octokit.apps.getAuthenticated()).data;
  } catch (error) {
    return [refusedCredentials(error, config)];
  }
  const { slug = "", permissions = {}, events = [], html_url: page = "" } = app ?? {};
  const needs = readManifest(OWN_MANIFEST);
  return [
    { name: "Credentials", status: "ok", detail: `${config.credentials.baseUrl} knows them as \`${slug}\`.` },
    checkPermissions(permissions, needs),
    checkEvents(events, permissions, needs),
    await checkInstallations(octokit, permissions, page).catch(unanswered("Installations")),
    await checkWebhook(octokit, config).catch(unanswered("Webhook")),
  ];
}

function refusedCredentials(error: unknown, { credentials }: ServerConfig): Checkup {
  const isRefused = statusOf(error) === 401 || statusOf(error) === 404;
  return {
    name: "Credentials",
    status: "failed",
    detail: `${credentials.baseUrl} ${isRefused ? "refuses them" : "gave no proper answer"} (${messageOf(error)}).`,
    remedy: isRefused
      ? "Check `APP_ID` against the App's settings, that the private key is still listed there, and this machine's clock."
      : "Check `GHE_HOST`, the network and `https_proxy`. For a private certificate authority, set `NODE_EXTRA_CA_CERTS`.",
  };
}

function unanswered(name: string): (error: unknown) => Checkup {
  return (error) => ({
    name,
    status: "failed",
    detail: `GitHub would not say (${messageOf(error)}).`,
    remedy: "Try again.",
  });
}
