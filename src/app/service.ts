import type { Logger } from "pino";
import { type BuildHost, openBuildHost } from "../runner/build-host.ts";
import { MEGABYTE } from "../runner/limits.ts";
import { GitHubApp } from "../github/client/github-app.ts";
import { attemptJob } from "./attempt.ts";
import { runJob } from "./job-run.ts";
import { Metrics } from "./metrics.ts";
import { MemoryQueue } from "./queue/memory-queue.ts";
import type { JobQueue } from "./queue/queue.ts";
import { operatorRoutes, type Routes } from "./routes.ts";
import type { ServerConfig } from "./server-config.ts";

/** What `serve` and `worker` have in common: the queue, and the running of its jobs. */
export interface Service {
  github: GitHubApp;
  queue: JobQueue;
  routes: Routes;
  /** Waits for the checker to be compiled, then takes jobs. */
  begin(): Promise<void>;
  drain(): Promise<void>;
}

export interface Running {
  log: Logger;
  /** Drains the queue and closes everything. */
  stop(): Promise<void>;
}

const EVICTION_INTERVAL_MS = 60_000;

export async function openService(config: ServerConfig, log: Logger, onReconnect?: () => void): Promise<Service> {
  const { env, limits, TYPEMEND_CONCURRENCY: concurrency } = config;
  const isSandboxed = config.TYPEMEND_SANDBOX === "on";
  const host = concurrency > 0 ? await openBuildHost({ env, limits, isSandboxed }) : undefined;
  if (host && !isSandboxed)
    log.warn("The sandbox is off: the code of pull requests is built with this account's access");

  const github = new GitHubApp(config.credentials);
  const queue = await openQueue(config, log, onReconnect);
  const metrics = new Metrics(queue);
  let state: "starting" | "working" | "draining" = "starting";
  let eviction: Eviction | undefined;
  return {
    github,
    queue,
    routes: operatorRoutes(metrics, () => state === "working" && queue.isConnected()),
    async begin() {
      if (host) {
        await host.checker;
        eviction = keepEvicting(host, config.TYPEMEND_MAX_DISK_MB * MEGABYTE, log);
        const workshop = { github, host, metrics, log, runJob };
        queue.work((job, attempt) => attemptJob(workshop, job, attempt).finally(eviction?.request), concurrency);
      }
      state = "working";
    },
    async drain() {
      state = "draining";
      await queue.close(config.TYPEMEND_DRAIN_SECONDS * 1000);
      await eviction?.stop();
    },
  };
}

/** Runs until SIGTERM or SIGINT, then drains. Ctrl-C while draining ends the process at once. */
export async function runUntilSignalled(starting: Promise<Running>): Promise<void> {
  const running = await starting;
  const signal = await new Promise<string>((resolve) => {
    let isDraining = false;
    const onSignal = (name: string): void => {
      if (isDraining && name === "SIGINT") process.exit(1);
      isDraining = true;
      resolve(name);
    };
    process.on("SIGTERM", onSignal).on("SIGINT", onSignal);
  });
  running.log.info({ signal }, "Draining");
  await running.stop();
  running.log.info("Stopped");
}

async function openQueue(config: ServerConfig, log: Logger, onReconnect?: () => void): Promise<JobQueue> {
  if (!config.REDIS_URL) return new MemoryQueue();
  const { RedisQueue } = await import("./queue/redis-queue.ts");
  return RedisQueue.connect({ url: config.REDIS_URL, prefix: `typemend:${config.APP_ID}`, log, onReconnect });
}

interface Eviction {
  request: () => void;
  stop(): Promise<void>;
}

/** Measuring the caches is slow, so it is done at start-up and then at most once a minute, if a job has run. */
function keepEvicting({ store }: BuildHost, budget: number, log: Logger): Eviction {
  let isDue = true;
  let current: Promise<void> | undefined;
  const evict = (): void => {
    if (!isDue || current) return;
    isDue = false;
    current = store
      .evict(budget)
      .then((bytes) => log[bytes > budget ? "warn" : "debug"]({ bytes, budget }, "Disk in use after eviction"))
      .catch((error: unknown) => log.error({ err: error }, "Could not evict old checkouts and caches"))
      .finally(() => (current = undefined));
  };
  evict();
  const timer = setInterval(evict, EVICTION_INTERVAL_MS);
  return {
    request: () => void (isDue = true),
    async stop() {
      clearInterval(timer);
      await current;
    },
  };
}
