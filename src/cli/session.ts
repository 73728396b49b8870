import fs from "node:fs";
import { constants } from "node:os";
import { Failure } from "../failure.ts";
import { LIMITS } from "../runner/limits.ts";
import { Progress } from "./terminal/progress.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Node's timers count no further. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface SessionOptions {
  /** In seconds, and 0 for none. */
  timeout?: number;
  quiet?: boolean;
}

export interface Session {
  /** Aborted when the user stops the command, and with a `Failure` at the time limit. */
  signal: AbortSignal;
  progress: Progress;
  /** Writes to standard output, in place of the progress line. */
  print(text: string): void;
}

export class Interrupted extends Error {
  readonly exitStatus: number;

  constructor(signal: NodeJS.Signals) {
    super(`Stopped by ${signal}`);
    this.exitStatus = 128 + constants.signals[signal];
  }
}

/** Go's tools run in process groups of their own, which Ctrl-C does not reach: `work` ends them and cleans up. */
export async function inSession<Result>(
  work: (session: Session) => Promise<Result>,
  { timeout = defaultTimeout(), quiet }: SessionOptions = {},
): Promise<Result> {
  const controller = new AbortController();
  const progress = new Progress(quiet || isPiped() ? undefined : process.stderr);
  const timeUp = (): void => controller.abort(pastTimeLimit(timeout, progress.activity));
  const timer = timeout > 0 ? setTimeout(timeUp, Math.min(timeout * 1000, LONGEST_TIMER_MS)) : undefined;
  const interrupt = (signal: NodeJS.Signals): void => controller.abort(new Interrupted(signal));
  function print(text: string): void {
    progress.hide();
    process.stdout.write(text);
  }
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  try {
    return await work({ signal: controller.signal, progress, print });
  } catch (error) {
    controller.signal.throwIfAborted();
    throw error;
  } finally {
    clearTimeout(timer);
    progress.hide();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

function defaultTimeout(): number {
  const { variable, standard } = LIMITS.seconds;
  const seconds = Number(process.env[variable] || standard);
  if (!(seconds >= 0)) throw new Failure(`${variable} has to be a number of seconds, or 0 for no limit.`);
  return seconds;
}

function pastTimeLimit(seconds: number, activity: string): Failure {
  return new Failure(
    `The review went past its time limit of ${seconds} s${activity && ` (${activity})`}. ` +
      `Raise it with \`--timeout\` or ${LIMITS.seconds.variable}, name fewer packages, or skip \`go build\` with \`--no-build\`.`,
  );
}

/** A pager may be drawing on the same terminal. */
function isPiped(): boolean {
  return fs.fstatSync(process.stdout.fd).isFIFO();
}
