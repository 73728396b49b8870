export interface HeldLock {
  /** Aborts once the lock has gone to somebody else, or may have. */
  lost: AbortSignal;
  /** Ends the renewals. */
  release(): void;
}

/**
 * Keeps a lock that lasts `lockMs` from each renewal. `renew` says whether the lock was still ours. While Redis gives no
 * answer, the lock counts as lost from the moment when it would have run out.
 */
export function holdLock(renew: () => Promise<boolean>, lockMs: number): HeldLock {
  const controller = new AbortController();
  let expiry = setTimeout(lose, lockMs);
  const renewals = setInterval(() => void renewOnce().catch(() => undefined), lockMs / 6);
  let isHeld = true;

  async function renewOnce(): Promise<void> {
    const askedAt = performance.now();
    const isOurs = await renew();
    if (!isHeld) return;
    clearTimeout(expiry);
    if (isOurs) expiry = setTimeout(lose, askedAt + lockMs - performance.now());
    else lose();
  }

  function lose(): void {
    release();
    controller.abort();
  }

  function release(): void {
    isHeld = false;
    clearTimeout(expiry);
    clearInterval(renewals);
  }

  return { lost: controller.signal, release };
}
