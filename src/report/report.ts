import type { Family, Severity } from "../rules/rule.ts";
import type { Fix } from "../fix/diagnosis.ts";

/** What a review found. Wording is plain text with code in backticks; it quotes the reviewed source, so escape it. */
export interface Report {
  /** What the change caused, or everything when there is no base. Errors come first, then by path and line. */
  findings: Finding[];
  /** What the base had too. */
  preexisting: Finding[];
  /** Go code that could not be analysed. Any one fails the review. */
  problems: Problem[];
  /** Go code that could not be analysed through no fault of the change. It makes the review `neutral`. */
  unanalysed: Problem[];
  /** How many flow searches used up their budget, and so reported nothing. */
  exhaustedSearches: number;
  /** How many of the errors only the check of whole packages found. Each is a flaw in the narrow review. */
  missedByScope: number;
  /** Why fixes were not offered. It is filled only on request. */
  withheld: WithheldFix[];
  /** How many new compile errors the settings keep out of `findings`. The build fails all the same. */
  silencedErrors: number;
  /** The packages under review: those that changed, and their importers. */
  packages: PackageResult[];
  /** Changed Go files that Go itself ignores. */
  notChecked: { path: string; reason: string }[];
}

/** Lines and columns count from 1. Columns are bytes, and the end is excluded. */
export interface Range {
  path: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Finding extends Range {
  rule: string;
  family: Family;
  severity: Severity;
  /** One statement that makes sense with no code beside it. It has no full stop. */
  message: string;
  /** A few sentences on why, and on the choices where there is no fix. */
  explanation?: string;
  related: RelatedPlace[];
  /** The other places where the same mistake shows, such as the further uses of a renamed function. */
  alsoAt?: Range[];
  /** Each is verified alone. The first is recommended, and the first fixes of all findings are verified together. */
  fixes: Fix[];
  /** Names the mistake across pushes: it survives moved lines, and no two findings of a report share one. */
  fingerprint: string;
  /** The fingerprints that its errors had as findings of `compile-error`, so that their threads carry over. */
  formerFingerprints?: string[];
  /** Where it fails, such as `windows/amd64` or `tags e2e`, if the host's own build does not have it. */
  target?: string;
  /** The changed line that caused a finding on an unchanged one. */
  cause?: Cause;
  /** The declaration that changed, for a finding about the uses that it left behind. `cause` is the line that changed it. */
  change?: DeclarationChange;
  /** The dependency's two versions, if `cause` is the line of a `go.mod` that changed them. */
  upgrade?: Upgrade;
}

export interface Upgrade {
  module: string;
  from: string;
  to: string;
}

export interface DeclarationChange {
  /** Its old name, such as `store.Open` or `Server.Close`. */
  name: string;
  /** Its signature or definition as Go source, without a function's body. */
  was: string;
  /** Nothing if it was removed, or if its successor is in doubt. */
  now?: string;
  /** The `Deprecated:` paragraph of its old doc comment. */
  deprecation?: string;
}

/** A fix that a rule gave up on, or that did not pass verification. */
export interface WithheldFix {
  path: string;
  line: number;
  title: string;
  reason: string;
}

export interface RelatedPlace {
  path: string;
  line: number;
  message: string;
}

export interface Cause extends RelatedPlace {
  /** `base` is a line that the change removed, numbered as in the base. */
  side: "head" | "base";
}

export interface Problem {
  path: string;
  /** The cause and the remedy. It may hold several lines of a tool's output. */
  message: string;
}

export interface PackageResult {
  importPath: string;
  dir: string;
  /** `checked` is type-checked only: the build has not run yet, was turned off, or was not possible. */
  status: "checked" | "built" | "built-with-fixes" | "failed";
  /** Why it was not built, or was checked only in part. */
  note?: string;
}

export const EMPTY_REPORT: Readonly<Report> = {
  findings: [],
  preexisting: [],
  problems: [],
  unanalysed: [],
  exhaustedSearches: 0,
  missedByScope: 0,
  withheld: [],
  silencedErrors: 0,
  packages: [],
  notChecked: [],
};
