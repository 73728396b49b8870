import type { Settings } from "../config/settings.ts";
import type { Runner } from "../runner/runner.ts";
import type { Edit } from "../syntax/edits.ts";
import type { SourceText } from "../syntax/source-text.ts";
import type { Report } from "./report.ts";

export type Stage = "scope" | "download" | "type-check" | "rules" | "flow" | "blame" | "build";

export interface ReviewRequest {
  /** The caller closes it, which also ends the checker. Aborting the runner aborts the review. */
  runner: Runner;
  settings: Settings;
  /** The merge base, as a commit that the checkout has. Without it, everything is reviewed. */
  base?: string;
  /** Limits the review to the packages in this folder, relative to the root. */
  dir?: string;
  /** Called as each stage starts. */
  onStage?: (stage: Stage) => void;
}

export interface Review {
  /** Verified by the checker, and ready to post. */
  readonly report: Report;
  /** A file as it was reviewed. Nothing for one that is missing or outside the checkout. */
  readonly source: (path: string) => SourceText | undefined;
  /** Whether these edits, applied together, add no error on any target. */
  compilesWith(edits: readonly Edit[]): Promise<boolean>;
  /** Runs the real `go build`, with the recommended fixes, and gives the final report. */
  build(): Promise<Report>;
}

/** Reviews a checkout. What cannot be analysed ends up in `problems`; it rejects only when the runner is aborted. */
export declare function startReview(request: ReviewRequest): Promise<Review>;
