import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { pino } from "pino";
import type { Job } from "../../../src/app/job.ts";
import { MemoryQueue } from "../../../src/app/queue/memory-queue.ts";
import { type Attempt, Interrupted, type JobQueue, type Retry, Superseded } from "../../../src/app/queue/queue.ts";
import { RedisQueue, type RedisQueueOptions } from "../../../src/app/queue/redis-queue.ts";
import { freePort, isAvailable, startRedis } from "../../support/services.ts";
import { until } from "../../support/until.ts";

const HOUR = 3_600_000;
const log = pino({ level: "silent" });

function review(pull: number, head = "a", more = {}): Job {
  const repository = { id: 1, owner: "acme", name: "shop" };
  return { version: 1, kind: "review", installationId: 1, repository, pull, headSha: head.repeat(40), ...more };
}

/** A handler whose attempts last until the test ends them, or until they are interrupted. */
function recorder() {
  const attempts: (Attempt & { job: Job; end: (retry?: Retry) => void })[] = [];
  const handler = (job: Job, attempt: Attempt) =>
    new Promise<Retry | undefined>((end) => {
      attempts.push({ ...attempt, job, end });
      attempt.signal.onabort = () => attempt.signal.reason instanceof Interrupted && end({ delayMs: 0, counts: false });
    });
  return { attempts, handler, nth: (index: number) => until(() => attempts[index]) };
}

const opened: JobQueue[] = [];
const closeAll = () => Promise.all(opened.splice(0).map((queue) => queue.close(0)));

function behavesAsAQueue(create: () => Promise<JobQueue>) {
  afterEach(closeAll);

  async function working(concurrency: number, jobs: Job[] = []) {
    const queue = await create();
    opened.push(queue);
    for (const job of jobs) await queue.add(job);
    const recorded = recorder();
    queue.work(recorded.handler, concurrency);
    return { queue, ...recorded };
  }

  test("runs one job of a pull request at a time, in order, beside those of others", async () => {
    const again = review(1, "a", { rerun: true });
    const { queue, attempts, nth } = await working(3, [review(1), again, review(2)]);
    await nth(1);
    expect(attempts.map(({ job }) => job)).toEqual([review(1), review(2)]);
    expect(await queue.depth()).toEqual({ waiting: 0, running: 2 });

    attempts[0].end();
    expect((await nth(2)).job).toEqual(again);
  });

  test("bounds the jobs that run, and lets no installation's backlog hold up another", async () => {
    const other = review(9, "a", { installationId: 2 });
    const { queue, attempts, nth } = await working(1, [review(1), review(2), review(3), review(4), other]);
    await nth(0);
    expect(await queue.depth()).toEqual({ waiting: 4, running: 1 });

    attempts[0].end();
    expect((await nth(1)).job).toEqual(other);
  });

  test.each([
    ["a newer head", review(1, "b")],
    ["a close", review(1, "a", { closed: true })],
  ])("aborts the running job for %s, which runs once that has ended", async (_, next) => {
    const { queue, attempts, nth } = await working(3, [review(1), review(2)]);
    await nth(1);
    await queue.add(review(2));
    await queue.add(next);
    await until(() => attempts[0].signal.aborted);
    expect(attempts.map(({ signal }) => signal.reason)).toEqual([expect.any(Superseded), undefined]);

    attempts[0].end();
    expect((await nth(2)).job).toEqual(next);
  });

  test("counts the attempts that failed, not those that waited, and starts afresh for the next job", async () => {
    const { attempts, nth } = await working(1, [review(1), review(1, "a", { rerun: true })]);
    (await nth(0)).end({ delayMs: 1, counts: true });
    (await nth(1)).end({ delayMs: 1, counts: false });
    (await nth(2)).end();
    await nth(3);
    expect(attempts.map(({ number }) => number)).toEqual([1, 2, 2, 1]);
  });

  test("gives the place of a job that backs off to another, and ends the wait when the pull request changes", async () => {
    const { queue, nth } = await working(1, [review(1), review(2)]);
    (await nth(0)).end({ delayMs: HOUR, counts: true });
    expect((await nth(1)).job).toEqual(review(2));
    (await nth(1)).end();

    await queue.add(review(1, "b"));
    (await nth(2)).end();
    expect((await nth(3)).job).toEqual(review(1, "b"));
  });

  test("drains: a running job may finish, and is interrupted only at the deadline", async () => {
    const patient = await working(1, [review(1)]);
    const finishing = await patient.nth(0);
    const closed = opened.pop()!.close(HOUR);
    setImmediate(finishing.end);
    await closed;
    expect(finishing.signal.aborted).toBe(false);

    const hasty = await working(1, [review(1)]);
    const { signal } = await hasty.nth(0);
    await opened.pop()!.close(1);
    expect(signal.reason).toBeInstanceOf(Interrupted);
  });
}

describe("the in-process queue", () => behavesAsAQueue(async () => new MemoryQueue()));

(isAvailable("redis-server") ? describe : describe.skip)("the Redis queue", () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => void (redis = await startRedis()));
  afterAll(() => redis.stop());

  const connect = (more: Partial<RedisQueueOptions> = {}) =>
    RedisQueue.connect({ url: redis.url, prefix: randomUUID(), log, ...more });

  behavesAsAQueue(connect);

  test("aborts a job in one process for a head that another received, and hands an interrupted job on", async () => {
    const prefix = randomUUID();
    const [server, first, second] = await Promise.all([connect({ prefix }), connect({ prefix }), connect({ prefix })]);
    opened.push(server, second);
    const { handler, nth } = recorder();
    first.work(handler, 1);
    await server.add(review(1));
    const { signal, end } = await nth(0);

    await Promise.all([once(signal, "abort"), server.add(review(1, "b"))]);
    end();
    await nth(1);
    second.work(handler, 1);
    await first.close(0);

    expect(await nth(2)).toMatchObject({ job: review(1, "b"), number: 1 });
  });

  test("refuses jobs while Redis is away, and says when it is back", async () => {
    const own = await startRedis();
    let isBack = false;
    const queue = await connect({ url: own.url, onReconnect: () => (isBack = true) });
    const { handler, nth } = recorder();
    queue.work(handler, 1);
    await own.stop();
    await until(() => !queue.isConnected());
    await expect(queue.add(review(1))).rejects.toThrow();

    const restarted = await startRedis(own.port);
    await until(() => isBack);
    await queue.add(review(2));
    expect((await nth(0)).job).toEqual(review(2));

    await restarted.stop();
    await until(() => !queue.isConnected());
    await queue.close(HOUR);
  });

  test("names REDIS_URL when there is no Redis", async () => {
    await expect(connect({ url: `redis://127.0.0.1:${await freePort()}` })).rejects.toThrow(
      /Cannot reach Redis.*REDIS_URL/,
    );
  });
});
