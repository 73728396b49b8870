import { identical, type GoType } from "../../checker/go-type.ts";
import { binding, suffixed, textOf, type Operand } from "../../syntax/code.ts";
import { callAround, operatorPrecedence, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { aType, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { findRoutes } from "../convert/search.ts";
import type { Route } from "../convert/step.ts";
import { labelOf } from "../../fix/label.ts";
import { isAddressed, oppositeOf, writerOf } from "../../semantic/variables.ts";
import type { Evidence } from "./evidence.ts";
import { suits, type Misuse } from "./misuse.ts";
import { pointsTo } from "../../semantic/kinds.ts";

/** One assertion of `value`, whose result serves each of the uses. */
export interface Assertion extends Evidence {
  value: Node;
  uses: Misuse[];
}

/** Whether `value` is the right side of a variable's definition, and the uses are that variable's. */
export function isAtDefinition({ value, uses }: Assertion): boolean {
  return !uses.some(({ node }) => node === value);
}

/** `x.(T)` at the definition that `value` is the right side of, or else at each use. */
export async function plainAssertion(
  context: RuleContext,
  assertion: Assertion,
  others: Assertion[] = [],
): Promise<Candidate[]> {
  const { value, type } = assertion;
  const asserted = (node: Node, to: GoType) => async (draft: Draft) => suffixed(node, `.(${await draft.type(to)})`);
  const isDefinition = isAtDefinition(assertion);
  const plans = await Promise.all(
    (isDefinition ? [] : [assertion, ...others]).flatMap(({ uses, type }) =>
      uses.map((use) => planFor(context, use, type, asserted(use.node, type))),
    ),
  );
  const panics = [assertion, ...others]
    .filter(({ basis }) => basis !== "tested")
    .map((one) => `It panics if ${quote(one.value)} is ever nil, or holds anything but ${aType(one.type)}.`);
  const label = labelWith(`assert that ${quote(value)} holds ${aType(type)}`, panics[0], plans);
  return propose(context, value, label, async (draft) => {
    if (isDefinition) draft.rewrite(withParentheses(value), await asserted(value, type)(draft));
    for (const plan of plans) await apply(draft, plan);
  });
}

/** What replaces `site` once the value has its concrete type. There is no route if it cannot serve there. */
export interface Plan {
  site: Node;
  route?: Route;
}

export async function planFor(
  context: RuleContext,
  use: Misuse,
  type: GoType,
  write: (draft: Draft) => Promise<Operand>,
): Promise<Plan> {
  const { need } = use;
  const node = withParentheses(use.node);
  const direct = { steps: [], result: { type, write } };
  const conversion = need.kind === "type" && need.place?.place === "conversion" ? callAround(node)?.node : undefined;
  if (await suits(context.program, type, use)) {
    const isIdle = need.kind === "type" && identical(type, need.type);
    return { site: (isIdle ? conversion : undefined) ?? node, route: direct };
  }
  if (need.kind !== "type" || writerOf(node)) return { site: node };
  // In place of `&x`, the pointer that `x` holds.
  if (node.parent && isAddressed(node) && pointsTo(type, need.type)) return { site: node.parent, route: direct };
  const site = conversion ?? node;
  const [route] = await findRoutes(direct.result, {
    context,
    type: need.type,
    site,
    place: conversion ? undefined : need.place,
  });
  return { site, route };
}

export async function apply(draft: Draft, { site, route }: Plan): Promise<void> {
  const code = await (route ?? withhold("the asserted type cannot serve")).result.write(draft);
  const update = writerOf(site);
  if (!update) {
    draft.rewrite(site, code);
    return;
  }
  // An assertion cannot be assigned to, so `x += n` becomes `x = x.(T) + n`.
  if (!(await isRepeatable(draft.program, site))) withhold("the left side would be evaluated twice");
  const amount = oppositeOf(site);
  const operator = update.operator?.slice(0, -1) ?? update.text.slice(-1);
  const span = { path: site.path, start: site.end, end: amount?.start ?? update.end };
  draft.replace(span, ` = ${textOf(code)} ${operator} ${amount ? "" : "1"}`);
  if (amount) draft.rewrite(amount, binding(operatorPrecedence(operator) + 1, amount));
}

export function labelWith(action: string, consequence: string | undefined, plans: Plan[]): Omit<Candidate, "edits"> {
  const steps = plans[0]?.route?.steps ?? [];
  return labelOf(
    [action, ...steps.map((step) => step.action)],
    [consequence, ...plans.flatMap(({ route }) => route?.steps ?? []).map((step) => step.consequence)],
  );
}
