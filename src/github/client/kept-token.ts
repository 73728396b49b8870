import { setTimeout as sleep } from "node:timers/promises";

export interface Grant {
  token: string;
  expires_at: string;
}

/** A new token can be refused until it has reached all of GitHub, and one made in its place would wait as long again. */
const REPLICATION_MS = 5000;
const PAUSE_MS = 750;
/** A token is replaced this long before its end, so that a download that starts with it can finish. */
const MARGIN_MS = 600_000;

/** An installation's token, which serves every job for as long as it is good. */
export class KeptToken {
  #current?: { token: string; madeAt: number; expiresAt: number };

  async get(mint: () => Promise<Grant>): Promise<string> {
    if (!this.#current || this.#current.expiresAt - Date.now() < MARGIN_MS) {
      const { token, expires_at } = await mint();
      this.#current = { token, madeAt: Date.now(), expiresAt: Date.parse(expires_at) };
    }
    return this.#current.token;
  }

  /** Prepares the next attempt after GitHub refused a token: a new one is given time, and an older one is dropped. */
  async afterRefusal(token: string, signal: AbortSignal): Promise<void> {
    if (this.#current?.token !== token) return;
    if (Date.now() - this.#current.madeAt < REPLICATION_MS) await sleep(PAUSE_MS, undefined, { signal });
    else this.#current = undefined;
  }
}

/** Waits until `use` succeeds with a new token, or the token is too old for its age to be the cause. */
export async function untilAccepted(use: () => Promise<boolean>, signal: AbortSignal): Promise<void> {
  for (const deadline = Date.now() + REPLICATION_MS; Date.now() < deadline;) {
    if (await use()) return;
    await sleep(PAUSE_MS, undefined, { signal });
  }
}
