import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { movedText } from "../../fix/hoist.ts";
import { unexported } from "../../fix/names.ts";
import { passError } from "../../fix/pass-error.ts";
import { placeBefore } from "../../fix/placement.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { findRoutes } from "../convert/search.ts";
import type { Route } from "../convert/step.ts";
import { demandOn } from "../numbers/demand.ts";
import { labelOf } from "../../fix/label.ts";
import { asReturning, endsInError, errorName, receiveAs, resultNames, type Returning } from "./results.ts";

/** Makes a call in a statement of its own, passes its error on, and leaves its other results in its place. */
export async function hoistedCall(
  context: RuleContext,
  call: Returning,
  action: string,
  wishes: string[],
): Promise<Candidate[]> {
  let names: string[] = [];
  const site = withParentheses(call.node);
  const [only, ...others] = call.results.slice(0, -1);
  const wanted = only && others.length === 0 ? await demandOn(context.program, site) : undefined;
  const route = only && wanted && (await routeFor(context, site, only.type, wanted, () => names.join(", ")));
  const steps = route?.steps ?? [];
  const label = labelOf(
    [action, ...steps.map((step) => step.action)],
    steps.map((step) => step.consequence),
  );
  return propose(context, call.node, label, async (draft) => {
    const earlier = await earlierFailing(draft, call);
    names = await resultNames(draft, call, wishes);
    if (earlier) await receiveInOrder(draft, earlier, call, names);
    else await receiveAs(draft, call, names);
    if (route) draft.rewrite(site, await route.result.write(draft));
    else draft.replace(site, names.join(", "));
  });
}

/** The way from a variable that is yet to be named to a wanted type. It has no steps if the variable will do. */
export async function routeFor(
  context: RuleContext,
  site: Node,
  type: GoType,
  wanted: GoType,
  name: () => string,
): Promise<Route | undefined> {
  const result = { type, addressable: true, write: name };
  if ((await context.program.relation(type, wanted)).assignable) return { steps: [], result };
  return (await findRoutes(result, { context, type: wanted, site }))[0];
}

interface Earlier {
  statement: Node;
  calls: Returning[];
}

/** The calls that run before this one in its statement, if they all have the same mistake. */
async function earlierFailing({ program }: Draft, call: Returning): Promise<Earlier | undefined> {
  const placement = await placeBefore(program, call.node, false);
  if (placement?.kind !== "statement" || placement.earlier.length === 0) return undefined;
  const returning = await Promise.all(placement.earlier.map((node) => asReturning(program, node)));
  const calls = returning
    .filter((other) => other !== undefined)
    .filter((other) => other.results.length === 2 && endsInError(other));
  return calls.length === returning.length ? { statement: placement.statement, calls } : undefined;
}

async function receiveInOrder(
  draft: Draft,
  { statement, calls }: Earlier,
  last: Returning,
  lastNames: string[],
): Promise<void> {
  const lines: string[] = [];
  const error = await errorName(draft, last);
  for (const call of [...calls, last]) {
    const placement = await placeBefore(draft.program, call.node, false);
    if (placement?.kind !== "statement") withhold("an earlier call runs only sometimes");
    const names = call === last ? lastNames : await resultNames(draft, call, [await wishFor(draft.program, call.node)]);
    lines.push(`${[...names, error].join(", ")} := ${movedText(call.node)}`, ...(await passError(draft, error)));
    if (call !== last) draft.replace(withParentheses(call.node), names.join(", "));
  }
  draft.before(statement, lines);
}

/** The name of the field or parameter that a value goes into, if that says something. */
export async function wishFor(program: Program, value: Node): Promise<string> {
  const { place, name = "", variadic } = (await program.wanted(value)) ?? {};
  return (place === "field" || (place === "argument" && !variadic)) && name.length > 1 ? unexported(name) : "";
}
