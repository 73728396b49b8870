import type { Octokit } from "@octokit/rest";
import { pino } from "pino";
import * as z from "zod";
import { patientOctokit, RateLimited } from "../../github/client/patient-octokit.ts";
import { Failure, messageOf } from "../../failure.ts";
import type { MergeBaseByGit } from "../../github/pull-request.ts";
import { statusOf } from "../../github/repo.ts";
import { findMergeBase } from "../../runner/merge-base.ts";

export interface Connection {
  octokit: Octokit;
  apiUrl: string;
  token?: string;
  mergeBaseByGit: MergeBaseByGit;
}

const viewerSchema = z.object({ viewer: z.object({ login: z.string() }) });

export function connect(signal: AbortSignal, env = process.env): Connection {
  const apiUrl = (env.GITHUB_API_URL || "https://api.github.com").replace(/\/+$/, "");
  if (!/^https?:\/\//.test(apiUrl) || !URL.canParse(apiUrl)) {
    throw new Failure("GITHUB_API_URL has to be a URL, such as `https://HOST/api/v3`.");
  }
  const token = (env.GITHUB_TOKEN || env.GH_TOKEN)?.trim();
  const log = pino({ enabled: false });
  const credentials = token ? { authorization: () => Promise.resolve(`token ${token}`) } : undefined;
  const octokit = patientOctokit({ baseUrl: apiUrl, credentials, rateLimit: { until: 0 }, log, signal });
  const mergeBaseByGit: MergeBaseByGit = (commits) =>
    findMergeBase({ ...commits, token: () => Promise.resolve(token), signal });
  return { apiUrl, token, octokit, mergeBaseByGit };
}

/** The login that the token writes under. Unlike `GET /user`, this also answers for a workflow's or an App's token. */
export async function ownLogin(octokit: Octokit): Promise<string> {
  return viewerSchema.parse(await octokit.graphql("query { viewer { login } }")).viewer.login;
}

/** Turns an error from GitHub into a `Failure` with its remedy. `subject` is what was asked for. */
export function explained(error: unknown, { apiUrl, token }: Connection, subject: string): unknown {
  if (error instanceof RateLimited) return new Failure(`${error.message}. Try again then.`);
  const status = statusOf(error);
  if (status === undefined) return error;
  const access = token ? "Check that GITHUB_TOKEN can read it." : "Set GITHUB_TOKEN to a token that can read it.";
  if (status === 401)
    return new Failure(`${apiUrl} does not accept the credentials. Set GITHUB_TOKEN to a valid token.`);
  if (status === 404) return new Failure(`${apiUrl} does not know ${subject}, or it is private. ${access}`);
  if (status >= 500)
    return new Failure(`No proper answer from ${apiUrl} (${messageOf(error)}). Check GITHUB_API_URL, or try again.`);
  return new Failure(`GitHub refused a request about ${subject} (${messageOf(error)}). ${access}`);
}
