import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { JobMetrics } from "./job-context.ts";
import type { JobQueue } from "./queue/queue.ts";

export type Outcome = "done" | "superseded" | "interrupted" | "postponed" | "retried" | "dropped" | "failed";

const STAGE_SECONDS = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 1200];

/** No label names a repository, since the route is open to whoever can reach the port. */
export class Metrics {
  readonly registry = new Registry();
  readonly #attempts = this.#counter("job_attempts", "Attempts at a job, by how they ended", "outcome");
  readonly #findings = this.#counter("findings", "Findings reported", "rule");
  readonly #posted = this.#counter("suggestions_posted", "Suggestions posted", "rule");
  readonly #fixed = this.#counter("suggestions_fixed", "Suggestions whose finding was gone after a later push", "rule");
  readonly #stages = new Histogram({
    name: "typemend_stage_duration_seconds",
    help: "Time spent in each stage of a job",
    labelNames: ["stage"],
    buckets: STAGE_SECONDS,
    registers: [this.registry],
  });

  constructor(queue: JobQueue) {
    collectDefaultMetrics({ register: this.registry });
    new Gauge({
      name: "typemend_queue_depth",
      help: "Pull requests and merge groups with a job, by state",
      labelNames: ["state"],
      registers: [this.registry],
      async collect() {
        const depth = await queue.depth().catch(() => ({}));
        this.reset();
        for (const [state, count] of Object.entries<number>(depth)) this.set({ state }, count);
      },
    });
  }

  forAttempt(): JobMetrics & { end(outcome: Outcome): void } {
    let endStage: (() => void) | undefined;
    return {
      stage: (stage) => {
        endStage?.();
        endStage = this.#stages.startTimer({ stage });
      },
      finding: (rule) => this.#findings.inc({ rule }),
      suggestionPosted: (rule) => this.#posted.inc({ rule }),
      suggestionFixed: (rule) => this.#fixed.inc({ rule }),
      end: (outcome) => {
        endStage?.();
        this.#attempts.inc({ outcome });
      },
    };
  }

  #counter(name: string, help: string, label: string): Counter {
    return new Counter({ name: `typemend_${name}_total`, help, labelNames: [label], registers: [this.registry] });
  }
}
