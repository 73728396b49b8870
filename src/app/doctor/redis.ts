import { once } from "node:events";
import { messageOf } from "../../failure.ts";
import type { Checkup } from "./checkup.ts";

const NAME = "Redis";
const PATIENCE_MS = 5000;
/** What BullMQ needs. */
const OLDEST_MAJOR = 5;

export async function checkRedis(url: string | undefined): Promise<Checkup> {
  if (!url)
    return { name: NAME, status: "skipped", detail: "`REDIS_URL` is not set, so `serve` keeps the queue itself." };
  const { Redis } = await import("ioredis");
  const redis = new Redis(url, { retryStrategy: null, connectTimeout: PATIENCE_MS, commandTimeout: PATIENCE_MS });
  try {
    await once(redis, "ready");
    return judge(await redis.info());
  } catch (error) {
    const detail = `It cannot be reached (${messageOf(error)}).`;
    return { name: NAME, status: "failed", detail, remedy: "Start it, or correct `REDIS_URL`." };
  } finally {
    redis.on("error", () => undefined).disconnect();
  }
}

function judge(info: string): Checkup {
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
  const [version = "unknown", policy = "noeviction"] = [field("redis_version"), field("maxmemory_policy")];
  if (Number.parseInt(version, 10) < OLDEST_MAJOR) {
    const remedy = `Use Redis ${OLDEST_MAJOR} or later.`;
    return { name: NAME, status: "failed", detail: `Version ${version} is too old for the queue.`, remedy };
  }
  if (field("role") === "slave") {
    const remedy = "Point `REDIS_URL` at the primary.";
    return { name: NAME, status: "failed", detail: "It is a replica, which takes no jobs.", remedy };
  }
  if (policy !== "noeviction") {
    const detail = `With the policy \`${policy}\`, it can drop jobs when it is full.`;
    return { name: NAME, status: "warning", detail, remedy: "Set `maxmemory-policy noeviction`." };
  }
  return { name: NAME, status: "ok", detail: `Version ${version} answers.` };
}
