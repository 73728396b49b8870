import type { CompileError } from "../checker/facts.ts";
import type { Program } from "../checker/program.ts";
import type { Edit } from "../syntax/edits.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";

export const FAMILIES = ["mismatch", "typed-nil", "receiver", "assertion"] as const;
export type Family = (typeof FAMILIES)[number];

/** An `error` does not compile; a `warning` compiles and misbehaves. */
export type Severity = "error" | "warning";

export type Rule = ErrorRule | WarningRule;

/** Words and repairs a compile error. The first rule that recognises an error has it. */
export interface ErrorRule extends RuleIdentity {
  severity: "error";
  diagnose(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined>;
}

/** Finds mistakes that compile. It sees the tree with the compile errors repaired; the pipeline maps its spans back. */
export interface WarningRule extends RuleIdentity {
  severity: "warning";
  inspect(context: RuleContext): Promise<Diagnosis[]>;
}

interface RuleIdentity {
  /** In kebab case, as its file is named. Users write it in their settings, so it never changes. */
  name: string;
  family: Family;
  offByDefault?: true;
  doc: RuleDoc;
}

/** The rule's page, in Markdown. */
export interface RuleDoc {
  /** One line without a full stop. */
  summary: string;
  problem: string;
  /** Why Go works that way. */
  reason: string;
  /** A whole Go file in `package example` that this rule reports. */
  wrong: string;
  /** The same file put right, which no rule reports. */
  right: string;
  /** When the rule says nothing, or offers no fix. */
  silent: string;
}

export interface RuleContext {
  program: Program;
  /** A file of the repository, as `program` sees it. Nothing for one outside it. */
  file(path: string): SourceFile | undefined;
  /** Whether a fix may edit this file: it is the repository's own, and neither generated nor vendored. */
  isEditable(path: string): boolean;
  /** Whether the change under review added or altered any line of this span. Never true when there is no base. */
  isChanged(span: Span): boolean;
}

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
  /** `safe` keeps the value and the evident intent. `check` is probably right and has a consequence. */
  safety: "safe" | "check";
  /** A sentence on what to check. Every `check` fix has one. */
  consequence?: string;
  edits: Edit[];
}
