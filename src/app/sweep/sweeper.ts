import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { statusOf } from "../../github/repo.ts";
import { modifiedAt } from "../../runner/store.ts";
import { type Caller, type GitHubApp, InstallationGone } from "../../github/client/github-app.ts";
import { RateLimited } from "../../github/client/patient-octokit.ts";
import type { JobQueue } from "../queue/queue.ts";
import { lastAcceptedAt, redeliverFailed } from "./deliveries.ts";
import { type Search, unfinishedJobs } from "./unfinished.ts";

export interface SweeperOptions {
  github: GitHubApp;
  appId: number;
  queue: JobQueue;
  log: Logger;
  /** The data folder. */
  data: string;
}

const HOUR_MS = 3_600_000;
const NOTE_INTERVAL_MS = 60_000;
const RETRY_DELAYS_MS = [1, 5, 30, 120, 600, 1800].map((seconds) => seconds * 1000);
/** A repository that is blocked, gone, empty or switched off. */
const NOTHING_THERE = [403, 404, 409, 410, 451];
const WRONG_CREDENTIALS =
  "GitHub refuses the App's credentials. Check APP_ID, the private key and this machine's clock";

/** Finds on GitHub the work that was lost while the App was down or cut off from its queue. */
export class Sweeper {
  readonly #options: SweeperOptions;
  readonly #stopping = new AbortController();
  readonly #caller: Caller;
  readonly #startedAt = Date.now();
  /** Its time says when nothing was last left to do. It only narrows the search: GitHub is the record. */
  readonly #caughtUpFile: string;
  readonly #timer = setInterval(() => void this.#noteIfCaughtUp(), NOTE_INTERVAL_MS).unref();
  #sweeps = Promise.resolve();
  #isSwept = false;

  constructor(options: SweeperOptions) {
    this.#options = options;
    this.#caller = { log: options.log, signal: this.#stopping.signal };
    this.#caughtUpFile = path.join(options.data, `caught-up-${options.appId}`);
  }

  /** Starts a sweep in the background, after any that is under way. */
  sweep(): void {
    this.#isSwept = false;
    this.#sweeps = this.#sweeps.then(async () => {
      this.#isSwept = await this.#persist(() => this.#sweepAll());
      await this.#noteIfCaughtUp();
      if (this.#isSwept) this.#options.log.info("Sweep ended");
    });
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopping.abort();
    await this.#sweeps;
  }

  async #sweepAll(): Promise<boolean> {
    const { github, log } = this.#options;
    const app = github.octokit(this.#caller);
    const lastRanAt = (await modifiedAt(this.#caughtUpFile)) || (await lastAcceptedAt(app, this.#startedAt));
    // The hour also covers jobs that were still waiting when the App last ran.
    const since = (lastRanAt ?? this.#startedAt) - HOUR_MS;
    const redelivered = await redeliverFailed(app, since);
    log.info({ since: new Date(since), redelivered }, "Sweep started");

    const failed: number[] = [];
    for (const { id, suspended_at } of await app.paginate(app.apps.listInstallations, { per_page: 100 })) {
      if (!suspended_at) await this.#sweepInstallation(id, since).catch(() => failed.push(id));
    }
    // Only now is there any waiting, so that one installation's trouble holds up no other.
    const retried = await Promise.all(failed.map((id) => this.#persist(() => this.#sweepInstallation(id, since))));
    return !retried.includes(false);
  }

  async #sweepInstallation(installationId: number, since: number): Promise<void> {
    const { github, appId } = this.#options;
    const app = github.octokit(this.#caller);
    try {
      const { octokit } = await github.installation(installationId, this.#caller);
      const repositories = await octokit.paginate(octokit.apps.listReposAccessibleToInstallation, { per_page: 100 });
      for (const { id, owner, name, archived } of repositories) {
        const repository = { id, owner: owner.login, name };
        if (!archived) await this.#sweepRepository({ octokit, app, appId, installationId, repository, since });
      }
    } catch (error) {
      if (!(error instanceof InstallationGone)) throw error;
    }
  }

  async #sweepRepository(search: Search): Promise<void> {
    try {
      for await (const job of unfinishedJobs(search)) await this.#options.queue.add(job);
    } catch (error) {
      if (!NOTHING_THERE.includes(statusOf(error) ?? 0)) throw error;
    }
  }

  /** Repeats a step while it rejects. Resolves to false if it never stopped, or itself gave false. */
  async #persist(step: () => Promise<unknown>): Promise<boolean> {
    const { log, signal } = this.#caller;
    for (const delayMs of RETRY_DELAYS_MS) {
      try {
        return (await step()) !== false;
      } catch (error) {
        if (signal.aborted) return false;
        log.warn({ err: error }, statusOf(error) === 401 ? WRONG_CREDENTIALS : "The sweep failed, and will go on");
        const waitMs = error instanceof RateLimited ? error.until - Date.now() : delayMs;
        await sleep(waitMs, undefined, { signal }).catch(() => undefined);
      }
    }
    log.error("Gave up the sweep. Restart the App to try again");
    return false;
  }

  async #noteIfCaughtUp(): Promise<void> {
    try {
      const { waiting, running } = await this.#options.queue.depth();
      if (this.#isSwept && waiting + running === 0) await fs.writeFile(this.#caughtUpFile, new Date().toISOString());
    } catch (error) {
      this.#options.log.warn({ err: error }, "Could not note that the App has caught up");
    }
  }
}
