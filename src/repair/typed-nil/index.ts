import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { meaningOfNil } from "../../semantic/nilness/failure-path.ts";
import { assignAfterCheck } from "./assign-after-check.ts";
import { guardAssignment } from "./guard-assignment.ts";
import { guardOperand } from "./guard-operand.ts";
import { guardReturn } from "./guard-return.ts";
import { keepConcrete } from "./keep-concrete.ts";
import { retypeResult } from "./retype-result.ts";
import { retypeVariable } from "./retype-variable.ts";

/** The fixes for one typed nil, best first. One that stays on the lines of the conversion leads, if it is as plain. */
export async function proposeFixes(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<Candidate[]> {
  if (meaningOfNil(found) === "failure") return [];
  const concrete = await keepConcrete(context, found);
  if (found.reliance?.isCertain) {
    context.withheld?.(found.node, "Give the interface a plain nil", "a later use would panic on it");
    return concrete;
  }
  const inPlace = [
    ...(await assignAfterCheck(context, found)),
    ...(await guardReturn(context, found, all)),
    ...(await guardAssignment(context, found)),
  ];
  const variable = await retypeVariable(context, found, all);
  const result = await retypeResult(context, found, all);
  const doubted = (fixes: Candidate[]): Candidate[] => fixes.map((fix) => withDoubts(fix, doubtsAbout(found)));
  if (concrete.length + inPlace.length === 0)
    return doubted([...variable, ...(await guardOperand(context, found, all)), ...result]);
  const ordered = found.alwaysNil ? [...variable, ...inPlace] : [...inPlace, ...variable];
  return [...concrete, ...doubted([...ordered, ...result])];
}

/** What is not shown about a fix that gives the interface a plain nil. */
function doubtsAbout(found: TypedNil): string[] {
  const { given, wanted, reliance } = found;
  const doubts: string[] = [];
  if (meaningOfNil(found) === "unknown")
    doubts.push(`A nil ${quote(given)} now means success. If this line is reached on a failure, give another error.`);
  if (reliance?.method)
    doubts.push(`${quote(reliance.method)} works on a nil ${quote(given)}, but panics on a nil ${quote(wanted)}.`);
  return doubts;
}

function withDoubts(fix: Candidate, doubts: string[]): Candidate {
  if (doubts.length === 0) return fix;
  return { ...fix, consequence: [fix.consequence ?? [], doubts].flat().join(" ") };
}
