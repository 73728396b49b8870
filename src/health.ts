import { Failure } from "./failure.ts";

/** One line of `typemend doctor`. */
export interface HealthCheck {
  /** What was checked, such as "Redis". */
  name: string;
  /** A `warning` works with a drawback, and does not change the exit status. */
  status: "ok" | "warning" | "failed" | "skipped";
  /** What was found. Unless it is `ok`, the remedy too. */
  detail: string;
}

/** Runs a probe that gives what it found, or throws a `Failure` with the remedy. */
export async function healthCheck(name: string, probe: () => Promise<string>): Promise<HealthCheck> {
  try {
    return { name, status: "ok", detail: await probe() };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { name, status: "failed", detail: error.message };
  }
}
