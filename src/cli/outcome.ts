import type { Finding, Report } from "../report/report.ts";
import type { Review } from "../report/review.ts";

/** All that a format prints. */
export interface Outcome {
  report: Report;
  source: Review["source"];
  /** What was reviewed, such as "the changes since `origin/main`". */
  scope: string;
  /** Why that, where the user could not know. */
  scopeNote?: string;
  settingsMistakes: string[];
  /** Whether `--all` would review more. */
  isPartial?: boolean;
  /** What `--fix` repaired, at its former place. `report` is of the tree after that. */
  fixed?: Finding[];
}

export const EXIT_CLEAN = 0;
export const EXIT_FINDINGS = 1;
export const EXIT_NOT_ANALYSED = 2;

export function exitStatus({ problems, findings, silencedErrors }: Report): number {
  if (problems.length > 0) return EXIT_NOT_ANALYSED;
  return findings.length > 0 || silencedErrors > 0 ? EXIT_FINDINGS : EXIT_CLEAN;
}
