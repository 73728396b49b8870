import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { DelayedError, type Job as BullJob, Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import * as z from "zod";
import { Failure, messageOf } from "../../failure.ts";
import { type Job, jobKey, jobSchema, supersedes } from "../job.ts";
import { FOLLOWS_FAILOVER, onPrimaryAgain } from "./failover.ts";
import { holdLock } from "./held-lock.ts";
import { Interrupted, type JobHandler, type JobQueue, type Retry, Superseded } from "./queue.ts";

export interface RedisQueueOptions {
  url: string;
  /** Keeps the jobs of different Apps apart. */
  prefix: string;
  log: Logger;
  /** How long a worker may be silent before its job is taken over. */
  lockMs?: number;
  /** Called when a lost connection is back. Deliveries failed in between. */
  onReconnect?: () => void;
}

/** What BullMQ carries: the order to work through one lane, whose jobs are in a Redis list. */
type Turn = BullJob<{ key: string; installationId: number }>;

/** A worker's hold on a lane. */
interface Hold {
  turn: Turn;
  token: string;
  /** Aborts when the lane's lock is lost. Another worker may have the lane by then. */
  lost: AbortSignal;
}

const QUEUE_NAME = "lanes";
const LOCK_MS = 30_000;
const SUPERSEDE_POLL_MS = 250;
const UNREADABLE: Retry = { delayMs: 60_000, counts: false };

const entrySchema = z.object({ id: z.string(), job: jobSchema });

/** Shares jobs between processes. BullMQ's deduplication by lane is what lets only one worker have a lane. */
export class RedisQueue implements JobQueue {
  readonly #options: RedisQueueOptions;
  readonly #redis: Redis;
  readonly #queue: Queue<Turn["data"]>;
  readonly #running = new Set<AbortController>();
  /** The end of the last turn that this process took on each lane, while that is still to come. */
  readonly #turnEnds = new Map<string, Promise<unknown>>();
  #worker?: { bull: Worker; connection: Redis };
  #isDraining = false;

  static async connect(options: RedisQueueOptions): Promise<RedisQueue> {
    // No offline queue: while Redis is away a webhook fails at once, and GitHub lists it as a failed delivery.
    const redis = new Redis(options.url, { ...FOLLOWS_FAILOVER, enableOfflineQueue: false, commandTimeout: 5000 });
    try {
      await once(redis, "ready");
    } catch (error) {
      redis.disconnect();
      throw new Failure(`Cannot reach Redis (${messageOf(error)}). Start it, or correct REDIS_URL.`);
    }
    return new RedisQueue(redis, options);
  }

  private constructor(redis: Redis, options: RedisQueueOptions) {
    this.#options = options;
    this.#redis = redis;
    onPrimaryAgain(redis, () => options.onReconnect?.());
    this.#queue = new Queue(QUEUE_NAME, { connection: redis, prefix: options.prefix });
    this.#queue.on("error", this.#logError);
  }

  async add(job: Job): Promise<void> {
    const data = { key: jobKey(job), installationId: job.installationId };
    await this.#redis.rpush(this.#keys(data).jobs, JSON.stringify({ id: randomUUID(), job }));
    await this.#redis.sadd(this.#keys(data).backlog, data.key);
    await this.#queue.add("lane", data, {
      deduplication: { id: data.key, keepLastIfActive: true },
      // An installation's tenth lane goes after every other installation's first nine.
      priority: await this.#redis.scard(this.#keys(data).backlog),
      // These attempts are spent only on Redis's own errors. The handler decides about a job's.
      attempts: 100,
      backoff: { type: "fixed", delay: 5000 },
      removeOnComplete: true,
      removeOnFail: true,
    });
    await this.#endBackoff(data.key);
  }

  work(handler: JobHandler, concurrency: number): void {
    const { url, prefix, lockMs = LOCK_MS } = this.#options;
    const connection = new Redis(url, { ...FOLLOWS_FAILOVER, maxRetriesPerRequest: null });
    const bull = new Worker(QUEUE_NAME, (turn: Turn, token = "") => this.#holdLane(turn, token, handler), {
      connection,
      prefix,
      concurrency,
      lockDuration: lockMs,
      // BullMQ tracks renewals by job id. When a worker retakes its own stalled turn, the old turn's end stops the new one's.
      skipLockRenewal: true,
      stalledInterval: lockMs / 6,
      maxStalledCount: 100,
    });
    bull.on("error", this.#logError);
    this.#worker = { bull, connection };
  }

  async depth(): Promise<{ waiting: number; running: number }> {
    const waiting = await this.#queue.getJobCountByTypes("waiting", "prioritized", "delayed");
    return { waiting, running: await this.#queue.getActiveCount() };
  }

  isConnected(): boolean {
    return this.#redis.status === "ready";
  }

  async close(drainMs: number): Promise<void> {
    this.#isDraining = true;
    const interrupt = (): void => this.#running.forEach((controller) => controller.abort(new Interrupted()));
    const deadline = setTimeout(interrupt, drainMs);
    // A gentle close would wait for Redis for ever.
    if (!this.isConnected()) interrupt();
    await this.#worker?.bull.close(!this.isConnected());
    clearTimeout(deadline);
    await this.#queue.close();
    this.#worker?.connection.disconnect();
    this.#redis.disconnect();
  }

  async #endBackoff(key: string): Promise<void> {
    const turn = await this.#queue.getJob((await this.#queue.getDeduplicationJobId(key)) ?? "");
    // The delay may end between the question and the promotion.
    if (await turn?.isDelayed()) await turn?.promote().catch(() => undefined);
  }

  async #holdLane(turn: Turn, token: string, handler: JobHandler): Promise<void> {
    const { lockMs = LOCK_MS } = this.#options;
    const { key } = turn.data;
    const lock = holdLock(async () => (await turn.extendLock(token, lockMs)) === 1, lockMs);
    // An earlier turn here has lost the lane, but its job may not have stopped yet.
    const earlier = this.#turnEnds.get(key) ?? Promise.resolve();
    const work = earlier.then(() => this.#takeTurn({ turn, token, lost: lock.lost }, handler));
    const end = work.catch(() => undefined);
    this.#turnEnds.set(key, end);
    try {
      await work;
    } finally {
      lock.release();
      if (this.#turnEnds.get(key) === end) this.#turnEnds.delete(key);
    }
  }

  async #takeTurn(hold: Hold, handler: JobHandler): Promise<void> {
    const { turn, token } = hold;
    const keys = this.#keys(turn.data);
    for (;;) {
      const [entry, ...behind] = await this.#redis.lrange(keys.jobs, "0", "-1");
      leaveIfLost(hold);
      if (entry === undefined) break;
      const retry = this.#isDraining ? { delayMs: 0 } : await this.#attempt(hold, entry, behind.length + 1, handler);
      if (retry) {
        await turn.moveToDelayed(Date.now() + retry.delayMs, token);
        throw new DelayedError();
      }
      await this.#redis.multi().lrem(keys.jobs, 1, entry).del(keys.attempts).exec();
    }
    await this.#redis.srem(keys.backlog, turn.data.key);
  }

  async #attempt(hold: Hold, entry: string, laneLength: number, handler: JobHandler): Promise<Retry | undefined> {
    const { turn, lost } = hold;
    const job = readJob(entry);
    if (!job) {
      this.#options.log.warn({ lane: turn.data.key }, "Left a job of another version for another worker");
      return UNREADABLE;
    }
    const keys = this.#keys(turn.data);
    const number = await this.#redis.incr(keys.attempts);
    leaveIfLost(hold);
    const controller = new AbortController();
    const interrupt = (): void => controller.abort(new Interrupted());
    const abortIfSuperseded = async (): Promise<void> => {
      const newcomers = (await this.#redis.lrange(keys.jobs, String(laneLength), "-1")).map(readJob);
      if (newcomers.some((next) => next && supersedes(next, job))) controller.abort(new Superseded());
    };
    const poll = setInterval(() => void abortIfSuperseded().catch(() => undefined), SUPERSEDE_POLL_MS);
    this.#running.add(controller);
    lost.addEventListener("abort", interrupt);
    const retry = await handler(job, { number, signal: controller.signal });
    lost.removeEventListener("abort", interrupt);
    this.#running.delete(controller);
    clearInterval(poll);
    leaveIfLost(hold);
    if (retry && !retry.counts) await this.#redis.decr(keys.attempts);
    return retry;
  }

  #keys({ key, installationId }: Turn["data"]): Record<"jobs" | "attempts" | "backlog", string> {
    const { prefix } = this.#options;
    return {
      jobs: `${prefix}:jobs:${key}`,
      attempts: `${prefix}:attempts:${key}`,
      backlog: `${prefix}:backlog:${installationId}`,
    };
  }

  readonly #logError = (error: Error): void => this.#options.log.warn({ err: error }, "Redis failed");
}

/** The lane's jobs and counts are now its next holder's. This error has BullMQ leave the turn as it is, too. */
function leaveIfLost({ lost }: Hold): void {
  if (lost.aborted) throw new DelayedError();
}

function readJob(entry: string): Job | undefined {
  return entrySchema.safeParse(JSON.parse(entry)).data?.job;
}
