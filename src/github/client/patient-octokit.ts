import { setTimeout as sleep } from "node:timers/promises";
import { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import * as z from "zod";
import { statusOf } from "../repo.ts";
import { proxiedFetch, proxyFor } from "./proxied-fetch.ts";

export interface Credentials {
  /** The value of the `Authorization` header. */
  authorization(): Promise<string>;
  /** Told of a 401. The request is then sent again, with what `authorization` gives next. */
  recover?(refused: string): Promise<void>;
}

/** When a rate limit ends. All clients that act as one installation share it. */
export interface RateLimit {
  until: number;
}

export interface ClientOptions {
  baseUrl: string;
  credentials?: Credentials;
  rateLimit: RateLimit;
  log: Logger;
  /** Ends every request and wait. */
  signal: AbortSignal;
  /** Told of a rate limit that is too long to sit out, before it is thrown. */
  onRateLimited?: (error: RateLimited) => void;
}

/** A rate limit that lasts so long that the job should give its place to another and come back. */
export class RateLimited extends Error {
  override readonly name = "RateLimited";

  constructor(readonly until: number) {
    super(`GitHub's rate limit lasts until ${new Date(until).toISOString()}`);
  }
}

const RETRY_DELAYS_MS = [250, 1000, 2000, 4000];
const REQUEST_TIMEOUT_MS = 30_000;
const LONGEST_WAIT_MS = 15_000;
const UNSTATED_WAIT_MS = 60_000;
const MAX_REFUSALS = 20;

const headersSchema = z.record(z.string(), z.unknown());
const errorSchema = z.object({
  status: z.number(),
  message: z.string(),
  response: z.object({ headers: headersSchema }).optional(),
});
const graphqlErrorsSchema = z.object({
  errors: z.array(z.object({ type: z.string().optional(), message: z.string().default("") })),
});

/**
 * An Octokit that gets through GitHub's passing failures. Octokit's own plugins do not fit: they repeat writes that
 * may have happened, hold a worker for an hour, and never replace a token.
 */
export function patientOctokit(options: ClientOptions): Octokit {
  const { baseUrl, credentials, log, signal } = options;
  // A mistake in the proxy's address is told now. Later it would pass for a lost connection.
  proxyFor(baseUrl);
  const debug = (message: string): void => log.debug(message);
  const octokit = new Octokit({
    baseUrl,
    userAgent: "typemend",
    log: { debug: () => undefined, info: debug, warn: debug, error: debug },
    request: { fetch: (url: string, init: RequestInit) => fetchWhole(url, init, signal) },
  });

  octokit.hook.wrap("request", async (send, request) => {
    const delays = request.request.retries === 0 ? [] : [...RETRY_DELAYS_MS];
    for (let [limits, refusals] = [0, 0]; ;) {
      await sitOutRateLimit(options);
      const authorization = await credentials?.authorization();
      if (authorization) request.headers.authorization = authorization;
      try {
        return withoutPassingErrors(await send(request));
      } catch (error) {
        signal.throwIfAborted();
        // A request that was refused for its token or its rate was not performed, so any request can be sent again.
        if (authorization && credentials?.recover && statusOf(error) === 401 && refusals++ < MAX_REFUSALS) {
          await credentials.recover(authorization);
        } else if (noteRateLimit(error, limits, options)) limits++;
        else await waitToResend(error, delays.shift(), signal);
      }
    }
  });
  return octokit;
}

/** GraphQL answers 200 to everything. Its rate limits and time-outs are thrown with the status that REST gives them. */
function withoutPassingErrors<Answer extends { data: unknown }>(response: Answer): Answer {
  for (const { type = "", message } of graphqlErrorsSchema.safeParse(response.data).data?.errors ?? []) {
    if (/^RATE_LIMIT(ED)?$/.test(type)) throw Object.assign(new Error(message), { status: 429, response });
    if (/^something went wrong/i.test(message)) throw Object.assign(new Error(message), { status: 502, response });
  }
  return response;
}

function noteRateLimit(error: unknown, earlierLimits: number, { rateLimit, log }: ClientOptions): boolean {
  const waitMs = rateLimitWait(error);
  if (waitMs === undefined) return false;
  log.warn({ waitMs }, "Rate-limited by GitHub");
  rateLimit.until = Math.max(rateLimit.until, Date.now() + Math.max(waitMs, 1000 * 2 ** earlierLimits));
  return true;
}

function rateLimitWait(error: unknown): number | undefined {
  const { status, message = "", response } = errorSchema.safeParse(error).data ?? {};
  if (status === 422 && /submitted too quickly/i.test(message)) return UNSTATED_WAIT_MS;
  if (status !== 403 && status !== 429) return undefined;
  const header = (name: string): number => Number(response?.headers[name] ?? Number.NaN);
  if (header("retry-after") >= 0) return header("retry-after") * 1000;
  if (header("x-ratelimit-remaining") === 0 && header("x-ratelimit-reset") > 0) {
    return header("x-ratelimit-reset") * 1000 - Date.now();
  }
  return status === 429 || /rate limit|abuse/i.test(message) ? UNSTATED_WAIT_MS : undefined;
}

async function sitOutRateLimit({ rateLimit, signal, onRateLimited }: ClientOptions): Promise<void> {
  signal.throwIfAborted();
  while (rateLimit.until > Date.now()) {
    if (rateLimit.until - Date.now() > LONGEST_WAIT_MS) {
      const error = new RateLimited(rateLimit.until);
      onRateLimited?.(error);
      throw error;
    }
    await sleep(rateLimit.until - Date.now(), undefined, { signal });
  }
}

/** Octokit reports a lost connection as a 500. */
async function waitToResend(error: unknown, delayMs: number | undefined, signal: AbortSignal): Promise<void> {
  if (delayMs === undefined || (statusOf(error) ?? 0) < 500) throw error;
  await sleep(delayMs, undefined, { signal });
}

/** Octokit takes a body that breaks off for an empty one, so the body is read here, where that is an error. */
async function fetchWhole(url: string, init: RequestInit, signal: AbortSignal): Promise<Response> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Error("GitHub did not answer in time"));
  const timeout = setTimeout(abort, REQUEST_TIMEOUT_MS);
  signal.addEventListener("abort", abort);
  try {
    const response = await proxiedFetch(url, { ...init, signal: controller.signal });
    const body = await response.arrayBuffer();
    const whole = new Response(body.byteLength > 0 ? body : null, response);
    return Object.defineProperty(whole, "url", { value: response.url });
  } finally {
    clearTimeout(timeout);
    signal.removeEventListener("abort", abort);
  }
}
