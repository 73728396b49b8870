import { identical } from "../../checker/go-type.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Calculation } from "../numbers/calculation.ts";
import type { Plan } from "../numbers/common-type.ts";
import { retypeSources, type Retyping } from "./definition.ts";
import { ranked } from "./diagnose.ts";
import { proposePlan } from "../numbers/plan-fix.ts";
import { variableOf } from "../../semantic/variables.ts";

/** The fixes for a calculation: each plan in place, and at the definitions of the variables that it converts. */
export async function candidatesForPlans(
  context: RuleContext,
  calculation: Calculation,
  plans: Plan[],
): Promise<Candidate[]> {
  const local: Candidate[] = [];
  const retypings: Retyping[] = [];
  for (const plan of plans) {
    // Integers that go there and back again are no alternative to the first plan.
    const isDetour = plan !== plans[0] && plan.result !== undefined && plan.type.kind !== "float";
    if (!isDetour) local.push(...(await proposePlan(context, calculation, plan)));
    for (const { node, type } of calculation.terms.filter((term) => !identical(term.type, plan.type))) {
      const found = type.untyped ? [] : await retypeSources(context, node, plan.type);
      // A later plan's definition goes first only if it loses nothing, or keeps the fractions that the first plan cuts.
      const mayLead = ({ candidate }: Retyping): boolean =>
        plan === plans[0] || plan.type.kind === "float" || !candidate.consequence;
      retypings.push(...found.map((one) => ({ ...one, isPreferred: one.isPreferred && mayLead(one) })));
    }
  }
  // `bits := 0` has its type by default. If it only collects the bits of another, that is the type to have.
  const [target, source] = calculation.terms;
  if (
    ["|=", "^="].includes(calculation.node.operator ?? "") &&
    target &&
    source &&
    !plans.some(({ type }) => identical(type, source.type))
  ) {
    const isDefault = (await variableOf(context.program, target.node))?.value?.type === "int_literal";
    if (isDefault) retypings.push(...(await retypeSources(context, target.node, source.type)));
  }
  return ranked(retypings, local);
}
