import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { guardAssignment } from "./guard-assignment.ts";
import { guardOperand } from "./guard-operand.ts";
import { guardReturn } from "./guard-return.ts";
import { keepConcrete } from "./keep-concrete.ts";
import { retypeResult } from "./retype-result.ts";
import { retypeVariable } from "./retype-variable.ts";

/** The fixes for one typed nil, best first. One that stays on the lines of the conversion leads, if it is as plain. */
export async function proposeFixes(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<Candidate[]> {
  const inPlace = [
    ...(await keepConcrete(context, found)),
    ...(await guardReturn(context, found, all)),
    ...(await guardAssignment(context, found)),
  ];
  const variable = await retypeVariable(context, found);
  const result = await retypeResult(context, found, all);
  if (inPlace.length === 0) return [...variable, ...(await guardOperand(context, found, all)), ...result];
  return found.alwaysNil ? [...variable, ...inPlace, ...result] : [...inPlace, ...variable, ...result];
}
