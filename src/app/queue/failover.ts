// A failover can leave a connection open to the old primary, which is now a replica and refuses every write.
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis, RedisOptions } from "ioredis";

const PAUSE_MS = 1000;

/** Connecting again looks the host's name up afresh. The refused command still fails. */
export const FOLLOWS_FAILOVER = {
  reconnectOnError: (error: Error): boolean => error.message.includes("READONLY"),
} satisfies RedisOptions;

/** Calls `onBack` whenever the connection has been made again, to a primary. It keeps trying while it finds a replica. */
export function onPrimaryAgain(redis: Redis, onBack: () => void): void {
  async function check(): Promise<void> {
    if (/^role:slave/m.test(await redis.info("replication"))) {
      await sleep(PAUSE_MS, undefined, { ref: false });
      if (redis.status === "ready") redis.disconnect(true);
    } else {
      onBack();
    }
  }
  // A question that fails has met a connection that is lost again, or a Redis whose rules forbid it.
  redis.on("ready", () => void check().catch(() => redis.status === "ready" && onBack()));
}
