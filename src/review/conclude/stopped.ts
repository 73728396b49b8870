import type { Failure } from "../../failure.ts";
import { EMPTY_REPORT, type Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { problemOf } from "../load/problems.ts";
import type { Sources } from "../load/sources.ts";

/** A review that met a limit or lost its checker. It can verify and build nothing more. */
export function stoppedReview(cause: Failure, sources: Sources, findings: Finding[] = []): Review {
  const report = { ...EMPTY_REPORT, findings, problems: [problemOf(cause)] };
  return {
    report,
    source: (name) => sources.file(name),
    compilesWith: () => Promise.resolve(false),
    recheck: () => Promise.resolve(report),
    build: () => Promise.resolve(report),
  };
}
