import type { CompileError } from "../../checker/facts.ts";
import type { Candidate, Wording } from "../../fix/diagnosis.ts";
import type { ErrorDiagnosis, Rule } from "../../rules/rule.ts";
import { sameSpan } from "../../syntax/span.ts";
import type { View } from "../scope/views.ts";
import { faultKey, type Mistake } from "./mistake.ts";
import type { Verified } from "./verifier.ts";

const MOST_FIXES = 3;

/** One compile error, before those with the same cause are one mistake. */
export interface Diagnosed {
  error: CompileError;
  rule: Rule;
  diagnosis: ErrorDiagnosis;
  /** Its candidates that compile, once they have been tried. */
  verified?: Verified[];
}

/** Groups errors by their cause: a fix that clears several makes them one finding, and so does one explanation. */
export function groupByCause(diagnosed: readonly Diagnosed[], view: View): Mistake[] {
  const open = new Map(diagnosed.map(({ error }) => [faultKey(error), error]));
  const reach = ({ clears }: Verified): number => [...clears].filter((key) => open.has(key)).length;
  const ranked = diagnosed.map(({ error, verified = [], ...rest }) => {
    const fixes = verified.filter(({ clears }) => clears.has(faultKey(error))).sort((a, b) => reach(b) - reach(a));
    return { ...rest, error, fixes, reach: fixes[0] ? reach(fixes[0]) : 0 };
  });
  const mistakes: Mistake[] = [];
  for (const { error, rule, diagnosis, fixes } of ranked.sort((a, b) => b.reach - a.reach)) {
    if (!open.has(faultKey(error))) continue;
    const keys = [...new Set([faultKey(error), ...(fixes[0]?.clears ?? [])])].filter((key) => open.has(key));
    const errors = keys.flatMap((key) => open.get(key) ?? []);
    for (const key of keys) open.delete(key);
    const twin =
      fixes.length === 0 && mistakes.find((other) => other.fixes.length === 0 && saysTheSame(other.wording, diagnosis));
    if (twin) twin.errors.push(error);
    // An alternative that left some of the finding's errors standing would not do what it says.
    else
      mistakes.push({
        rule,
        view,
        wording: diagnosis,
        changed: diagnosis.changed,
        errors,
        fixes: best(fixes.filter(({ clears }) => keys.every((key) => clears.has(key)))),
      });
  }
  return mistakes;
}

/** The first few fixes that differ from each other. An error that the first fix does not bring up is an alternative's own doing. */
export function best(verified: readonly Verified[]): Candidate[] {
  const fixes = verified.filter(({ uncovers }) => uncovers <= (verified[0]?.uncovers ?? 0)).map(({ fix }) => fix);
  const spelled = fixes.map(({ edits }) => JSON.stringify(edits));
  return fixes.filter((_, index) => spelled.indexOf(spelled[index] ?? "") === index).slice(0, MOST_FIXES);
}

function saysTheSame(a: Wording, b: Wording): boolean {
  return a.message === b.message && sameSpan(a.at, b.at);
}
