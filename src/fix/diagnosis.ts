import type { Edit } from "../syntax/edits.ts";
import type { Span } from "../syntax/span.ts";

export interface Diagnosis extends Wording {
  /** Best first. The pipeline drops those that do not compile, and prefers one that clears more errors. */
  candidates: Candidate[];
}

export interface Wording {
  /** The narrowest range that carries the fault. */
  at: Span;
  /** One statement that makes sense with no code beside it, with code in backticks and no full stop. */
  message: string;
  /** Up to three sentences on why, and on the choices where there is no fix. */
  explanation?: string;
  related?: Note[];
  /** Warnings of one rule that share it are one mistake made in several places, and are shown as one finding. */
  repeatKey?: string;
}

export interface Note {
  at: Span;
  message: string;
}

/** What a rule proposes. It cannot say that it is `safe`: only the gate can, after verification. */
export interface Candidate {
  /** Starts with a verb. */
  title: string;
  /** A sentence on what to check, for a choice that the rule made. With one, the fix is never `safe`. */
  consequence?: string;
  edits: Edit[];
  /** Replaces the diagnosis's wording when this is the recommended fix, such as one made at a definition. */
  wording?: Wording;
  /** Whether it names a successor that only the circumstances point to. It is dropped if that does not fit its uses. */
  isGuess?: boolean;
}

/** A fix as a report has it. */
export interface Fix extends Pick<Candidate, "title" | "edits"> {
  /** `safe` is proven to make no decision of its own. `check` is probably right. */
  safety: "safe" | "check";
  /** A sentence on what to check. Every `check` fix has one. */
  consequence?: string;
}
