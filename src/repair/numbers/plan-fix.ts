import { identical } from "../../checker/go-type.ts";
import { binding, converted, textOf, type Code } from "../../syntax/code.ts";
import { operatorPrecedence, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Calculation } from "./calculation.ts";
import type { Plan } from "./common-type.ts";
import { isConvertedTo, partsToConvert, withConversions } from "./number-conversion.ts";

export async function proposePlan(context: RuleContext, calculation: Calculation, plan: Plan): Promise<Candidate[]> {
  const { program } = context;
  const { node, terms } = calculation;
  const moved = terms.filter(({ type }) => !type.untyped && !identical(type, plan.type));
  const parts = (
    await Promise.all(moved.map((term) => partsToConvert(program, term.node, term.type, plan.type)))
  ).flat();
  const result = (await isConvertedTo(program, node, plan.result)) ? undefined : plan.result;
  const title = result
    ? `compute in ${quote(plan.type)}, and convert the result to ${quote(result)}`
    : `convert ${parts.length > 2 ? "the operands" : listed(parts.map(quote))} to ${quote(plan.type)}`;
  const label = labelOf([title]);
  return propose(context, node, label, async (draft) => {
    if (node.type === "assignment_statement") return rewriteAssignment(draft, calculation, parts, plan);
    const code = await withConversions(draft, node, parts, plan.type);
    if (result) draft.rewrite(withParentheses(node), converted(await draft.type(result), code));
    else draft.rewrite(node, code);
  });
}

/** `n *= rate` computed in another type becomes `n = int(float64(n) * rate)`. */
async function rewriteAssignment(draft: Draft, { node, terms }: Calculation, parts: Node[], plan: Plan): Promise<void> {
  const [left, right] = terms.map((term) => term.node);
  if (!left || !right) return;
  const value = await withConversions(
    draft,
    right,
    parts.filter(({ start }) => start >= right.start),
    plan.type,
  );
  if (!plan.result) {
    draft.rewrite(right, value);
    return;
  }
  if (!(await isRepeatable(draft.program, left))) withhold("the left side would be evaluated twice");
  const operator = node.operator?.slice(0, -1) ?? "";
  const operand = binding(operatorPrecedence(operator) + 1, value);
  const sum: Code = {
    ...operand,
    before: `${textOf(converted(await draft.type(plan.type), left))} ${operator} ${operand.before}`,
  };
  draft.replace({ path: node.path, start: left.end, end: right.start }, " = ");
  draft.rewrite(right, converted(await draft.type(plan.result), sum));
}
