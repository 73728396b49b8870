import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 240_000;

/** Waits until the function gives something, and gives that. */
export async function until<T>(condition: () => T | false | undefined | Promise<T | false | undefined>) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${condition}`);
}
