import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";

const POLL_MS = 25;

/** Does some work while no other process or job holds this folder. The lock of a killed process lapses in 10 s. */
export async function withLock<T>(folder: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  const release = await acquire(folder, signal);
  try {
    return await work();
  } finally {
    // It fails only if the lock has lapsed, and then there is nothing to give back.
    await release().catch(() => undefined);
  }
}

async function acquire(folder: string, signal?: AbortSignal): Promise<() => Promise<void>> {
  for (;;) {
    signal?.throwIfAborted();
    try {
      return await lockfile.lock(folder, { onCompromised: () => undefined });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
    }
    await sleep(POLL_MS);
  }
}
