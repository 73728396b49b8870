import type { Settings } from "../../config/settings.ts";
import type { Runner } from "../../runner/runner.ts";

export type Stage = "scope" | "download" | "type-check" | "rules" | "flow" | "blame" | "build";

export interface ReviewRequest {
  /** The caller closes it, which also ends the checker. Aborting the runner aborts the review. */
  runner: Runner;
  settings: Settings;
  /** The merge base, as a commit that the checkout has. Without it, everything is reviewed. */
  base?: string;
  /** Limits the review to the packages in this folder, relative to the root. */
  dir?: string;
  /** Limits the review to all of these, in place of `dir`. */
  selection?: Selection;
  /** Analyses whole packages on every target, in place of what the change can affect. It is slower, and finds the same. */
  isExhaustive?: boolean;
  /** Leaves out every further target. The noise benchmark can ask for that. */
  isHostOnly?: boolean;
  /** Fills the report's `withheld`. */
  explainsWithheld?: boolean;
  /** Called as each stage starts. */
  onStage?: (stage: Stage) => void;
}

/** Paths are relative to the root. In a folder or an import path, `...` stands for any text. */
export interface Selection {
  /** Each without `...` stands for the packages in and below it. */
  folders: string[];
  /** Their packages are checked, and only their own findings are reported. */
  files: string[];
  importPaths: string[];
}
