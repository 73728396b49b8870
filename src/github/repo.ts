import { setTimeout as sleep } from "node:timers/promises";
import type { Octokit } from "@octokit/rest";

/** A repository, and the client that acts on it: as an installation, a user or a workflow. */
export interface Repo {
  octokit: Octokit;
  owner: string;
  repo: string;
}

export const PAGE_SIZE = 100;

const WRITE_ATTEMPTS = 4;
const PAUSE_MILLISECONDS = 500;
export const NO_RETRIES = { request: { retries: 0 } };

export function statusOf(error: unknown): number | undefined {
  const status = typeof error === "object" && error !== null && "status" in error ? error.status : undefined;
  return typeof status === "number" ? status : undefined;
}

/** Whether GitHub understood a request and will never do it, as opposed to being down or asking us to slow down. */
export function isRefusal(error: unknown): boolean {
  return [403, 404, 410, 422].includes(statusOf(error) ?? 0) && !/rate limit/i.test(String(error));
}

/** Whether a request failed in a way that may pass. */
export function isOutage(error: unknown): boolean {
  return statusOf(error) !== undefined && !isRefusal(error);
}

/** GraphQL reports its errors in an answer of 200, so they have no status. */
export function isGraphqlError(error: unknown): boolean {
  return error instanceof Error && error.name === "GraphqlResponseError";
}

/** Whether GitHub could not make a diff, as happens to a large one. */
export function isDiffFailure(error: unknown): boolean {
  const status = statusOf(error) ?? 0;
  return status === 406 || status === 422 || status >= 500;
}

/** Gives nothing where GitHub answers with this status. */
export async function unless<Result>(status: number, request: Promise<Result>): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (statusOf(error) === status) return undefined;
    throw error;
  }
}

/**
 * Makes a write that must not happen twice. GitHub has no idempotency keys and can answer 5xx to a write that it has
 * made, so the client's own retries are off, and the write is sent again only if `findWritten` finds nothing.
 */
export async function writeOnce<Written>(
  write: (options: typeof NO_RETRIES) => Promise<Written>,
  findWritten: () => Promise<Written | undefined>,
): Promise<Written> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await write(NO_RETRIES);
    } catch (error) {
      if ((statusOf(error) ?? 0) < 500) throw error;
      await sleep(attempt * PAUSE_MILLISECONDS);
      const written = await findWritten();
      if (written !== undefined) return written;
      if (attempt === WRITE_ATTEMPTS) throw error;
    }
  }
}
