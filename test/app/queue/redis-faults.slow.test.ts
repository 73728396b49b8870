import { once } from "node:events";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, test } from "@jest/globals";
import { Redis } from "ioredis";
import { pino } from "pino";
import { Interrupted } from "../../../src/app/queue/queue.ts";
import { RedisQueue } from "../../../src/app/queue/redis-queue.ts";
import { isAvailable, startRedis } from "../../support/services.ts";
import { until } from "../../support/until.ts";

const LOCK_MS = 3000;
const repository = { id: 1, owner: "acme", name: "shop" };
const review = (pull) => ({ version: 1, kind: "review", installationId: 1, repository, pull, headSha: "a".repeat(40) });

(isAvailable("redis-server") ? describe : describe.skip)("the Redis queue", () => {
  const cleanUps = [];
  afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  });

  async function redisWithClient() {
    const server = await startRedis();
    const client = new Redis(server.url);
    cleanUps.push(server.stop, () => client.disconnect());
    return { ...server, client };
  }

  /** One address for whichever Redis `target` names, as a managed service has. Open connections stay where they are. */
  async function addressFor(port) {
    const address = { target: port, url: "", sockets: [] };
    const server = net.createServer((socket) => {
      const onward = net.connect(address.target, "127.0.0.1");
      address.sockets.push(socket);
      socket.pipe(onward).pipe(socket);
      for (const end of [socket, onward]) end.on("error", () => undefined).on("close", () => socket.destroy());
      socket.on("close", () => onward.destroy());
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    cleanUps.push(() => server.close());
    return Object.assign(address, { url: `redis://127.0.0.1:${server.address().port}` });
  }

  /** A worker whose attempts last until the test ends them, even once they are aborted. */
  async function working(url, more = {}) {
    const queue = await RedisQueue.connect({
      url,
      prefix: "t",
      log: pino({ enabled: false }),
      lockMs: LOCK_MS,
      ...more,
    });
    const attempts = [];
    queue.work((job, { signal }) => new Promise((end) => attempts.push({ job, signal, end })), 2);
    cleanUps.push(
      () => queue.close(0),
      () => attempts.forEach(({ end }) => end()),
    );
    return { queue, attempts, nth: (index) => until(() => attempts[index]) };
  }

  test("after a pause that outlasts the lock, a job stops, runs once more, and keeps its new lock", async () => {
    const { url } = await redisWithClient();
    const { queue, attempts, nth } = await working(url);
    await queue.add(review(1));
    const first = await nth(0);

    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_MS * 1.2);
    await until(() => first.signal.aborted);
    expect(first.signal.reason).toBeInstanceOf(Interrupted);
    // Long enough for this worker to retake its own stalled turn.
    await sleep(LOCK_MS);
    expect(attempts).toHaveLength(1);

    first.end({ delayMs: 0, counts: false });
    const second = await nth(1);
    await sleep(LOCK_MS * 2);
    expect([attempts.length, second.signal.aborted]).toEqual([2, false]);
  });

  test("a job stops when its lock is taken, and when Redis stays silent for as long as the lock lasts", async () => {
    const { port, client } = await redisWithClient();
    const address = await addressFor(port);
    const { queue, nth } = await working(address.url);
    await queue.add(review(1));
    const first = await nth(0);
    await client.del(await client.keys("t:*:lock"));
    await until(() => first.signal.aborted);
    first.end({ delayMs: 0, counts: false });

    const second = await nth(1);
    await sleep(LOCK_MS);
    expect(second.signal.aborted).toBe(false);
    for (const socket of address.sockets) socket.pause();
    await until(() => second.signal.aborted);
    for (const socket of address.sockets) socket.resume();
    expect([first, second].map(({ signal }) => signal.reason)).toEqual([
      expect.any(Interrupted),
      expect.any(Interrupted),
    ]);
  });

  test("after a failover, jobs are taken and run again, and the sweep waits for the new primary", async () => {
    const [old, next] = await Promise.all([redisWithClient(), redisWithClient()]);
    const address = await addressFor(old.port);
    let reconnections = 0;
    const { queue, nth } = await working(address.url, { onReconnect: () => reconnections++ });
    await queue.add(review(1));
    (await nth(0)).end();
    await sleep(500);

    await old.client.replicaof("127.0.0.1", next.port);
    await expect(queue.add(review(2))).rejects.toThrow("READONLY");
    // The address moves a while after the roles have changed.
    await sleep(2000);
    expect(reconnections).toBe(0);
    address.target = next.port;
    await until(() => reconnections > 0);

    await queue.add(review(3));
    expect((await nth(1)).job).toEqual(review(3));
  });
});
