import type { Reply } from "./http.ts";

export interface Fault {
  /** Matched against `METHOD /path`. An API path has no `/api/v3`; git's are `/OWNER/NAME.git/...`. */
  request: RegExp;
  /** `drop` closes the connection without an answer. */
  reply: Reply | "drop";
  /** The request takes effect all the same. */
  performed?: boolean;
  /** How many requests it hits. The default is one. */
  times?: number;
  /** Asked for each request that matches, to hit only some. */
  when?: () => boolean;
}

export const BAD_GATEWAY: Reply = { status: 502, body: { message: "Server Error" } };

export const DIFF_TOO_LARGE: Reply = { status: 422, body: { message: "This diff is taking too long to generate." } };

/** GraphQL reports its errors in an answer of 200. */
export function graphqlError(type: string | undefined, message: string, headers?: Reply["headers"]): Reply {
  return { headers, body: { errors: [{ type, message }] } };
}

export function primaryRateLimit(seconds: number): Reply {
  const reset = String(Math.ceil(Date.now() / 1000) + seconds);
  const headers = { "x-ratelimit-limit": "5000", "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset };
  return { status: 403, headers, body: { message: "API rate limit exceeded for installation." } };
}

export function secondaryRateLimit(seconds: number, status: 403 | 429 = 403): Reply {
  const message = "You have exceeded a secondary rate limit. Please wait a few minutes before you try again.";
  return { status, headers: { "retry-after": String(seconds) }, body: { message } };
}

/** Failures and delays that a test injects. */
export class Faults {
  private faults: (Fault & { times: number })[] = [];
  private gates: { request: RegExp; arrive: () => void; opened: Promise<void> }[] = [];

  add(fault: Fault) {
    this.faults.push({ times: 1, ...fault });
  }

  clear() {
    this.faults = [];
  }

  /** Keeps the next matching request waiting. It resolves once one has arrived, to the function that lets it go on. */
  hold(request: RegExp) {
    return new Promise<() => void>((arrived) => {
      const opened = new Promise<void>((open) => {
        queueMicrotask(() => this.gates.push({ request, opened, arrive: () => arrived(open) }));
      });
    });
  }

  async meet(request: string): Promise<Fault | undefined> {
    const gate = this.gates.find((gate) => gate.request.test(request));
    this.gates = this.gates.filter((other) => other !== gate);
    gate?.arrive();
    await gate?.opened;
    const fault = this.faults.find(
      (fault) => fault.times > 0 && fault.request.test(request) && (fault.when?.() ?? true),
    );
    if (fault) fault.times--;
    return fault;
  }
}
