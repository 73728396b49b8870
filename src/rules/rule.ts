import type { CompileError } from "../checker/facts.ts";
import type { Candidate, Diagnosis, Wording } from "../fix/diagnosis.ts";
import type { Changed } from "../semantic/change/changed.ts";
import type { RuleContext } from "../semantic/context.ts";

export const FAMILIES = ["migration", "mismatch", "typed-nil", "receiver", "assertion"] as const;
export type Family = (typeof FAMILIES)[number];

/** An `error` does not compile; a `warning` compiles and misbehaves. */
export type Severity = "error" | "warning";

export type Rule = ErrorRule | WarningRule;

/** Words and repairs a compile error. The first rule that recognises an error has it. */
export interface ErrorRule extends RuleIdentity {
  severity: "error";
  /** It words an error that any code can have, as `compile-error` does, so it is no sign that the code ever built on a target. */
  general?: true;
  diagnose(error: CompileError, context: RuleContext): Promise<ErrorDiagnosis | undefined>;
}

export interface ErrorDiagnosis extends Diagnosis {
  /** The declaration whose change left this use behind. All of its uses become one finding, with one fix. */
  changed?: Changed;
  /** The candidates of the next rule that recognises the error come after its own. */
  borrowsCandidates?: true;
  /** What to check about each borrowed candidate. */
  caution?: string;
}

/** Finds mistakes that compile. It sees the tree with the compile errors repaired; the pipeline maps its spans back. */
export interface WarningRule extends RuleIdentity {
  severity: "warning";
  inspect(context: RuleContext): Promise<Warning[]>;
}

export interface Warning extends Wording {
  /** A function is called only for a warning that will be shown. */
  candidates: Candidate[] | (() => Promise<Candidate[]>);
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
  /** For a rule about a change: the example's file before it. */
  before?: string;
  /** A whole Go file in `package example` that this rule reports. */
  wrong: string;
  /** The same file put right, which no rule reports. */
  right: string;
  /** When the rule says nothing, or offers no fix. */
  silent: string;
}
