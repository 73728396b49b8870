import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { Failure } from "../failure.ts";
import { dataFolder } from "./data-folder.ts";
import { git, GitFailure, type GitOptions, tokenConfig } from "./git.ts";

export interface CheckoutRequest {
  cloneUrl: string;
  /** Asked before each attempt, so that an expired token is replaced. */
  token?: () => Promise<string | undefined>;
  /** Full commit ids. */
  head: string;
  base?: string;
  signal?: AbortSignal;
}

export interface Checkout {
  /** A work tree at the head, in which `git diff BASE` and `git cat-file` work. There is no history. */
  readonly root: string;
  remove(): Promise<void>;
}

const RETRY_DELAYS_MS = [500, 2000, 5000];
const RAW_BYTES = "* -text -eol -ident -filter -working-tree-encoding !diff\n";

/** Fetches two commits into a bare repository that is kept for the next time, and checks the head out. */
export async function checkOut(request: CheckoutRequest): Promise<Checkout> {
  const { cloneUrl, head, signal } = request;
  const store = path.join(dataFolder(), "git", createHash("sha256").update(cloneUrl).digest("hex").slice(0, 20));
  await fs.mkdir(store, { recursive: true });
  const release = await lockfile.lock(store, { retries: { forever: true, maxTimeout: 200, minTimeout: 50 } });
  try {
    await git(["init", "--quiet", "--bare", "--template="], { cwd: store, signal });
    await fetchCommits(request, store);
  } finally {
    await release();
  }
  await fs.mkdir(path.join(dataFolder(), "work"), { recursive: true });
  const root = await fs.mkdtemp(path.join(dataFolder(), "work", "checkout-"));
  const options: GitOptions = { cwd: root, signal };
  await git(["init", "--quiet", "--template="], options);
  await fs.mkdir(path.join(root, ".git/info"));
  await fs.writeFile(path.join(root, ".git/info/attributes"), RAW_BYTES);
  await fs.writeFile(path.join(root, ".git/objects/info/alternates"), path.join(store, "objects"));
  await fs.copyFile(path.join(store, "shallow"), path.join(root, ".git/shallow"));
  await git(["checkout", "--quiet", "--detach", head], options);
  return { root, remove: () => fs.rm(root, { recursive: true, force: true }) };
}

async function fetchCommits({ cloneUrl, token, head, base, signal }: CheckoutRequest, store: string): Promise<void> {
  const refspecs = [`+${head}:refs/kept/head`, ...(base ? [`+${base}:refs/kept/base`] : [])];
  for (let attempt = 0; ; attempt++) {
    const secret = await token?.();
    const config = secret ? tokenConfig(cloneUrl, secret) : {};
    try {
      await git(["fetch", "--quiet", "--depth=1", "--no-tags", "--", cloneUrl, ...refspecs], {
        cwd: store,
        signal,
        config,
      });
      return;
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
      if (attempt === RETRY_DELAYS_MS.length) throw new Failure(`Could not fetch ${cloneUrl}. ${error.message}`);
      await sleep(RETRY_DELAYS_MS[attempt], undefined, { signal });
    }
  }
}
