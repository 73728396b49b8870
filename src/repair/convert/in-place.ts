import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose } from "../../fix/draft.ts";
import { placeBefore } from "../../fix/placement.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { findRoutes, labelOfRoute, proposeRoutes } from "./search.ts";
import { isAssignable, valueAt, type Goal, type Route } from "./step.ts";
import { calculationAround, termsOf } from "../numbers/arithmetic.ts";
import type { Mismatch } from "./mismatch.ts";

interface Repair {
  site: Node;
  route: Route;
}

/** The fixes at the expression itself. They take along the other mistakes that cannot be repaired apart from it. */
export async function proposeInPlace({ node, value, goal }: Mismatch): Promise<Candidate[]> {
  const routes = await findRoutes(value, goal);
  const others = goal.place ? (routes.some(hoists) ? await earlierCalls(goal) : []) : await otherOperands(node, goal);
  if (others.length === 0) return proposeRoutes(routes, goal);
  const proposals = routes.map((route) => {
    const all = [{ site: goal.site, route }, ...others].sort((a, b) => a.site.start - b.site.start);
    const label = labelOfRoute({ ...route, steps: all.flatMap((repair) => repair.route.steps) });
    return propose(goal.context, node, label, async (draft) => {
      for (const repair of all) draft.rewrite(repair.site, await repair.route.result.write(draft));
    });
  });
  return (await Promise.all(proposals)).flat();
}

/** An operation compiles only once all its operands agree. */
async function otherOperands(node: Node, goal: Goal): Promise<Repair[]> {
  const operation = withParentheses(node).parent;
  if (operation?.type !== "binary_expression") return [];
  const terms = (await termsOf(goal.context.program, calculationAround(operation))) ?? [];
  const repairs = terms
    .filter((term) => !contains(term.node, node))
    .map((term) => repairOf({ ...goal, site: term.node }));
  return (await Promise.all(repairs)).flat();
}

/** To keep their order, earlier calls move out of the statement too, so their own fixes would overlap this one. */
async function earlierCalls({ context, site }: Goal): Promise<Repair[]> {
  const placement = await placeBefore(context.program, site, false);
  const repairs = (placement?.kind === "statement" ? placement.earlier : []).map(async (call) => {
    const place = await context.program.wanted(call);
    return place && place.place !== "conversion" ? repairOf({ context, type: place.type, site: call, place }) : [];
  });
  return (await Promise.all(repairs)).flat().filter(({ route }) => hoists(route));
}

async function repairOf(goal: Goal): Promise<Repair[]> {
  const value = await valueAt(goal.context, goal.site);
  const [route] = value && !(await isAssignable(goal, value.type, goal.type)) ? await findRoutes(value, goal) : [];
  return route ? [{ site: goal.site, route }] : [];
}

function hoists({ steps }: Route): boolean {
  return steps.some((step) => step.hoists);
}
