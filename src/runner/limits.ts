import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { Failure } from "../failure.ts";
import { memoryOfTrees } from "./process-memory.ts";

export const MEGABYTE = 1024 * 1024;

/** What one review may use on a server. */
export const LIMITS = {
  seconds: { variable: "TYPEMEND_MAX_SECONDS", standard: 1200, name: "time", unit: "s" },
  memory: { variable: "TYPEMEND_MAX_MEMORY_MB", standard: 8192, name: "memory", unit: "MB" },
  output: { variable: "TYPEMEND_MAX_OUTPUT_MB", standard: 256, name: "output", unit: "MB" },
  repository: { variable: "TYPEMEND_MAX_REPOSITORY_MB", standard: 4096, name: "repository size", unit: "MB" },
  file: { variable: "TYPEMEND_MAX_FILE_MB", standard: 64, name: "file size", unit: "MB" },
} as const;

/** Each in the unit that `LIMITS` names. */
export type Limits = Record<keyof typeof LIMITS, number>;

const MEMORY_POLL_MS = 250;

export function limitExceeded(limits: Limits, limit: keyof Limits, subject: string): Failure {
  const { variable, name, unit } = LIMITS[limit];
  return new Failure(
    `${subject} went past the ${name} limit of ${limits[limit]} ${unit}. ` +
      `The operator of this App can raise it with \`${variable}\`.`,
  );
}

/** Holds one review to its time, memory and output. Past a limit, `signal` aborts with a `Failure` that names it. */
export class LimitGuard {
  readonly limits: Limits;
  readonly signal: AbortSignal;
  readonly #exceeded = new AbortController();
  readonly #processIds = new Set<number>();
  readonly #timers: NodeJS.Timeout[];

  constructor(limits: Limits, signal: AbortSignal) {
    this.limits = limits;
    this.signal = AbortSignal.any([signal, this.#exceeded.signal]);
    this.#timers = [
      setTimeout(() => this.exceed("seconds", "The review"), limits.seconds * 1000),
      setInterval(() => this.#checkMemory(), MEMORY_POLL_MS),
    ];
  }

  readonly watch = (child: ChildProcessWithoutNullStreams): void => {
    const { pid } = child;
    if (pid === undefined) return;
    this.#processIds.add(pid);
    child.once("exit", () => this.#processIds.delete(pid));

    let written = 0;
    const count = (chunk: Buffer): void => {
      written += chunk.length;
      if (written > this.limits.output * MEGABYTE) this.exceed("output", "A tool");
    };
    child.stdout.on("data", count);
    child.stderr.on("data", count);
  };

  exceed(limit: keyof Limits, subject: string): void {
    this.#exceeded.abort(limitExceeded(this.limits, limit, subject));
  }

  stop(): void {
    this.#timers.forEach(clearTimeout);
  }

  #checkMemory(): void {
    if (memoryOfTrees(this.#processIds) > this.limits.memory * MEGABYTE) this.exceed("memory", "The review");
  }
}
