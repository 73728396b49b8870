import { EventEmitter, once } from "node:events";
import { type Job, jobKey, supersedes } from "../job.ts";
import { Interrupted, type JobHandler, type JobQueue, type Retry, Superseded } from "./queue.ts";

interface Lane {
  key: string;
  installationId: number;
  /** The first is the one that runs. */
  jobs: Job[];
  failedAttempts: number;
  backoff?: NodeJS.Timeout;
}

/** Keeps jobs in the process. What a kill loses, the start-up sweep finds again on GitHub. */
export class MemoryQueue implements JobQueue {
  readonly #lanes = new Map<string, Lane>();
  /** The lanes that could start, by installation. The order of the map is whose turn it is. */
  readonly #ready = new Map<number, Lane[]>();
  readonly #running = new Map<Lane, AbortController>();
  readonly #events = new EventEmitter();
  #worker?: { handler: JobHandler; concurrency: number };
  #isClosed = false;

  add(job: Job): Promise<void> {
    if (this.#isClosed) return Promise.reject(new Error("The queue is closed"));
    const key = jobKey(job);
    const lane = this.#lanes.get(key) ?? { key, installationId: job.installationId, jobs: [], failedAttempts: 0 };
    this.#lanes.set(key, lane);
    const [first] = lane.jobs;
    lane.jobs.push(job);
    if (first && supersedes(job, first)) this.#running.get(lane)?.abort(new Superseded());
    if (!first || lane.backoff) this.#makeReady(lane);
    return Promise.resolve();
  }

  work(handler: JobHandler, concurrency: number): void {
    this.#worker = { handler, concurrency };
    this.#startLanes();
  }

  depth(): Promise<{ waiting: number; running: number }> {
    return Promise.resolve({ waiting: this.#lanes.size - this.#running.size, running: this.#running.size });
  }

  isConnected(): boolean {
    return true;
  }

  /** Waiting jobs are drained too, since no other process has them. */
  async close(drainMs: number): Promise<void> {
    const deadline = setTimeout(() => this.#stop(), drainMs);
    while (this.#running.size > 0) await once(this.#events, "settled");
    clearTimeout(deadline);
    this.#stop();
  }

  #stop(): void {
    this.#isClosed = true;
    for (const lane of this.#lanes.values()) clearTimeout(lane.backoff);
    for (const controller of this.#running.values()) controller.abort(new Interrupted());
  }

  #makeReady(lane: Lane): void {
    clearTimeout(lane.backoff);
    lane.backoff = undefined;
    const lanes = this.#ready.get(lane.installationId) ?? [];
    lanes.push(lane);
    this.#ready.set(lane.installationId, lanes);
    this.#startLanes();
  }

  #startLanes(): void {
    while (this.#worker && !this.#isClosed && this.#running.size < this.#worker.concurrency) {
      const lane = this.#takeTurn();
      if (!lane?.jobs[0]) return;
      void this.#run(lane, lane.jobs[0], this.#worker.handler);
    }
  }

  /** Takes a lane from the installation whose turn it is, and sends that installation to the back. */
  #takeTurn(): Lane | undefined {
    const [turn] = this.#ready;
    if (!turn) return undefined;
    const [installationId, [lane, ...others]] = turn;
    this.#ready.delete(installationId);
    if (others.length > 0) this.#ready.set(installationId, others);
    return lane;
  }

  async #run(lane: Lane, job: Job, handler: JobHandler): Promise<void> {
    const controller = new AbortController();
    this.#running.set(lane, controller);
    const retry = await handler(job, { number: lane.failedAttempts + 1, signal: controller.signal });
    this.#running.delete(lane);
    if (retry) this.#backOff(lane, retry);
    else this.#advance(lane);
    this.#startLanes();
    this.#events.emit("settled");
  }

  #backOff(lane: Lane, { delayMs, counts }: Retry): void {
    if (counts) lane.failedAttempts++;
    if (!this.#isClosed) lane.backoff = setTimeout(() => this.#makeReady(lane), delayMs);
  }

  #advance(lane: Lane): void {
    lane.jobs.shift();
    lane.failedAttempts = 0;
    if (lane.jobs.length > 0) this.#makeReady(lane);
    else this.#lanes.delete(lane.key);
  }
}
