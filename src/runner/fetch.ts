import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../failure.ts";
import { git, GitFailure, tokenConfig } from "./git.ts";
import type { LimitGuard } from "./limits.ts";
import { withLock } from "./lock.ts";

export interface FetchRequest {
  cloneUrl: string;
  /** Asked before each attempt, so that an expired token can be replaced. */
  token?: (attempt: number) => Promise<string | undefined>;
  /** A full commit id, or a ref such as `refs/heads/main`. */
  head: string;
  base?: string;
  /** Fetches every ancestor, and no file, in place of the commits' files. */
  historyOnly?: boolean;
  /** Keeps git from using the credentials that this account has stored. */
  isAnonymous?: boolean;
  /** Gives up at the server's refusal, after only as long as it may take to learn of a new token. */
  isRefusalFinal?: boolean;
  signal?: AbortSignal;
  guard?: Pick<LimitGuard, "limits" | "watch" | "exceed">;
}

export interface Fetched {
  head: string;
  /** The commits whose parents were not fetched, as git's `shallow` file lists them. */
  shallow: Buffer;
}

/** The server would not give the commits. */
export class NotFetched extends Failure {}

// Together these give up within a minute on a server that refuses or hangs, and never on one that keeps sending.
const RETRY_DELAYS_MS = [250, 500, 1000, 2000, 4000, 8000];
const LAST_ATTEMPT_AFTER_MS = 30_000;
const RETRIES_OF_NEW_TOKEN = 4;
const SILENCE_MS = 20_000;

const REFUSAL =
  /could not read Username|Authentication failed|not found|error: 40[134]|not our ref|unadvertised object/;

const HEAD_REF = "refs/kept/head";
const BASE_REF = "refs/kept/base";
const GIT_LOCKS = ["shallow", "config", "HEAD", "packed-refs", HEAD_REF, BASE_REF].map((name) => `${name}.lock`);

/** Fetches commits without their history into a bare repository. Its refs make the next fetch a small one. */
export function fetchCommits(request: FetchRequest, bare: string): Promise<Fetched> {
  const options = { cwd: bare, signal: request.signal };
  const lastAttemptAt = Date.now() + LAST_ATTEMPT_AFTER_MS;
  const fetchAlone = async (): Promise<Fetched> => {
    await removeLocksOfKilledGit(bare);
    await git(["init", "--quiet", "--bare", "--template="], options);
    await fetchPatiently(request, bare, lastAttemptAt);
    const head = (await git(["rev-parse", HEAD_REF], options)).toString().trim();
    return { head, shallow: await fs.readFile(path.join(bare, "shallow")).catch(() => Buffer.alloc(0)) };
  };
  return withLock(bare, fetchAlone, request.signal);
}

async function fetchPatiently(request: FetchRequest, bare: string, lastAttemptAt: number): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      await fetchOnce(request, bare, await request.token?.(attempt));
      return;
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
      const isRefused = request.isRefusalFinal && REFUSAL.test(error.message);
      const delay = RETRY_DELAYS_MS.slice(0, isRefused ? (request.token ? RETRIES_OF_NEW_TOKEN : 0) : undefined)[
        attempt
      ];
      if (delay === undefined || Date.now() + delay > lastAttemptAt) throw gaveUp(request.cloneUrl, error);
      await removeLocksOfKilledGit(bare);
      await sleep(delay, undefined, { signal: request.signal }).catch(() => request.signal?.throwIfAborted());
    }
  }
}

async function fetchOnce(request: FetchRequest, bare: string, token?: string): Promise<void> {
  const { cloneUrl, head, base, signal, guard } = request;
  const refspecs = [`+${head}:${HEAD_REF}`, ...(base ? [`+${base}:${BASE_REF}`] : [])];
  const stalled = new AbortController();
  const silence = setTimeout(() => stalled.abort(new GitFailure("The server stopped answering.")), SILENCE_MS);
  try {
    const extent = request.historyOnly ? "--filter=tree:0" : "--depth=1";
    await git(["fetch", "--progress", extent, "--no-tags", "--", cloneUrl, ...refspecs], {
      cwd: bare,
      signal: AbortSignal.any([stalled.signal, ...(signal ? [signal] : [])]),
      config: fetchConfig(request, token),
      watch(child) {
        guard?.watch(child);
        child.stderr.on("data", (progress: Buffer) => {
          silence.refresh();
          if (guard && megabytesReceived(progress.toString()) > guard.limits.repository) {
            guard.exceed("repository", "The download");
          }
        });
      },
    });
  } finally {
    clearTimeout(silence);
  }
}

function fetchConfig({ cloneUrl, isAnonymous }: FetchRequest, token?: string): Record<string, string> {
  return {
    // The longest `insteadOf` wins, so one that sends a host's private modules elsewhere leaves this fetch alone.
    [`url.${cloneUrl}.insteadOf`]: cloneUrl,
    // With a token, no credential helper is asked, and none is offered anything to store.
    ...(token ? { ...tokenConfig(cloneUrl, token), "credential.helper": "" } : {}),
    ...(isAnonymous ? { "credential.helper": "", [`http.${cloneUrl}.extraHeader`]: "" } : {}),
  };
}

function megabytesReceived(progress: string): number {
  const [, amount = "0", prefix] = /, ([\d.]+) ([MG])iB \|/.exec(progress) ?? [];
  return Number(amount) * (prefix === "G" ? 1024 : 1);
}

function gaveUp(cloneUrl: string, { message }: GitFailure): Failure {
  const cause = message.match(/(?:fatal|error): .*/g)?.join("\n") ?? message;
  return new NotFetched(`Could not fetch from ${cloneUrl}. Run the review again once it can be reached.\n${cause}`);
}

async function removeLocksOfKilledGit(bare: string): Promise<void> {
  await Promise.all(GIT_LOCKS.map((name) => fs.rm(path.join(bare, name), { force: true })));
}
