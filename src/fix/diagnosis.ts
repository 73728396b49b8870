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

export interface Candidate extends Fix {
  /** Replaces the diagnosis's wording when this is the recommended fix, such as one made at a definition. */
  wording?: Wording;
}

export interface Fix {
  /** Starts with a verb. */
  title: string;
  /** `safe` is shown by facts to lose nothing. `check` is probably right and has a consequence. */
  safety: "safe" | "check";
  /** A sentence on what to check. Every `check` fix has one. */
  consequence?: string;
  edits: Edit[];
}
