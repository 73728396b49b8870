import fs from "node:fs";
import { constants } from "node:os";
import { Progress } from "./terminal/progress.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Session {
  /** Aborted when the user stops the command. */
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
export async function inSession<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const progress = new Progress(isPiped() ? undefined : process.stderr);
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
    progress.hide();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

/** A pager may be drawing on the same terminal. */
function isPiped(): boolean {
  return fs.fstatSync(process.stdout.fd).isFIFO();
}
