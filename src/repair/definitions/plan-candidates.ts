import { identical } from "../../checker/go-type.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { Calculation } from "../numbers/calculation.ts";
import type { Plan } from "../numbers/common-type.ts";
import { proposePlan } from "../numbers/plan-fix.ts";
import { besideChange } from "./changed-definition.ts";
import { judgeSources, type Verdict } from "./definition.ts";
import { ranked } from "./diagnose.ts";
import { atEveryUse } from "./every-use.ts";

/** The fixes for a calculation: each plan in place, and at the definitions of the variables that it converts. */
export async function candidatesForPlans(
  context: RuleContext,
  calculation: Calculation,
  plans: Plan[],
): Promise<Candidate[]> {
  const local: Candidate[] = [];
  const verdicts: Verdict[] = [];
  for (const plan of plans) {
    // Integers that go there and back again are no alternative to the first plan.
    const isDetour = plan !== plans[0] && plan.result !== undefined && plan.type.kind !== "float";
    if (!isDetour) local.push(...(await proposePlan(context, calculation, plan)));
    for (const { node, type } of calculation.terms.filter((term) => !identical(term.type, plan.type))) {
      const found = type.untyped ? [] : await judgeSources(context, node, plan.type);
      // A later plan's definition goes first only if it loses nothing, or keeps the fractions that the first plan cuts.
      const mayLead = ({ candidate }: Verdict): boolean =>
        plan === plans[0] || plan.type.kind === "float" || !candidate?.consequence;
      verdicts.push(...found.map((one) => ({ ...one, isPreferred: one.isPreferred && mayLead(one) })));
    }
  }
  const candidates = ranked(verdicts, [...local, ...(await atEveryUse(context, verdicts))]);
  return besideChange(
    context,
    calculation.terms.map(({ node }) => node),
    candidates,
  );
}
