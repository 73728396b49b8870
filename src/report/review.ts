import type { Edit } from "../syntax/edits.ts";
import type { SourceText } from "../syntax/source-text.ts";
import type { Report } from "./report.ts";

export interface Review {
  /** Verified by the checker, and ready to post. */
  readonly report: Report;
  /** A file as it was reviewed. Nothing for one that is missing or outside the checkout. */
  readonly source: (path: string) => SourceText | undefined;
  /** Whether these edits, applied together, add no error on any target. */
  compilesWith(edits: readonly Edit[]): Promise<boolean>;
  /** Has plain `go/types` check every affected package whole, and adds what only that finds, with fixes. It runs once. */
  recheck(): Promise<Report>;
  /** Rechecks, then runs the real `go build` with the recommended fixes, and gives the final report. */
  build(): Promise<Report>;
}
