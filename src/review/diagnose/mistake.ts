import type { Wording } from "../../fix/diagnosis.ts";
import type { Judged } from "../../gate/gate.ts";
import type { Rule } from "../../rules/rule.ts";
import type { Changed } from "../../semantic/change/changed.ts";
import type { Edit } from "../../syntax/edits.ts";
import type { Span } from "../../syntax/span.ts";
import type { Cause } from "../../report/report.ts";
import type { Revision } from "../load/revision.ts";
import type { View } from "../scope/views.ts";

/** A finding on its way through the pipeline. Its spans are in the files as they were reviewed. */
export interface Mistake {
  rule: Rule;
  wording: Wording;
  /** The compile errors that it stands for. A warning has none. */
  errors: Fault[];
  /** Each is verified alone. None is `safe` until it has been through the gate. */
  fixes: Judged[];
  /** The first view that has it. */
  view: View;
  /** The declaration that it is about, if its errors are the uses that a change to one left behind. */
  changed?: Changed;
  /** The places of the mistakes that repeat this one, once they are folded into it. */
  repeatedAt?: Span[];
  /** The places of further errors that its first fix clears, which its own view does not have. */
  onOtherTargets?: Span[];
  /** For a warning, whether the base had it too. */
  isOld?: boolean;
  cause?: Cause;
}

/** A compile error, apart from the program that reported it. */
export interface Fault {
  code: string;
  at: Span;
  message: string;
}

/** The same error has the same key on every target. */
export function faultKey({ code, at }: Pick<Fault, "code" | "at">): string {
  return `${code} ${at.start} ${at.end} ${at.path}`;
}

/** Whether an error is of an import that finds no package. */
export function isImportError({ code }: Pick<Fault, "code">): boolean {
  return code === "UnavailableImport" || code === "BrokenImport";
}

/** A mistake that was found in a revision, with its places in the files as they were reviewed. Its edits have those already. */
export function asReviewed(mistake: Mistake, revision: Revision): Mistake {
  const before = ({ at, repeatKey, message, explanation, related }: Wording): Wording => ({
    at: revision.spanBefore(at),
    repeatKey,
    message,
    explanation,
    related: related?.map((note) => ({ at: revision.spanBefore(note.at), message: note.message })),
  });
  return {
    ...mistake,
    wording: before(mistake.wording),
    errors: mistake.errors.map(({ code, at, message }) => ({ code, at: revision.spanBefore(at), message })),
    fixes: mistake.fixes.map((fix) => ({ ...fix, wording: fix.wording && before(fix.wording) })),
  };
}

export function isError({ errors }: Mistake): boolean {
  return errors.length > 0;
}

export function wordingOf({ fixes, wording }: Mistake): Wording {
  return fixes[0]?.wording ?? wording;
}

/** Errors first, then by place. Of two that start together the outer is first, so that its fix opens first. */
export function inReportOrder(mistakes: readonly Mistake[]): Mistake[] {
  return mistakes.toSorted((a, b) => {
    const [first, second] = [wordingOf(a).at, wordingOf(b).at];
    const byPath = Number(first.path > second.path) - Number(first.path < second.path);
    return Number(isError(b)) - Number(isError(a)) || byPath || first.start - second.start || second.end - first.end;
  });
}

/** The edits of every first fix, in the order in which a reader of the report applies them. */
export function recommendedEdits(mistakes: readonly Mistake[]): Edit[] {
  return inReportOrder(mistakes).flatMap(({ fixes }) => fixes[0]?.edits ?? []);
}
