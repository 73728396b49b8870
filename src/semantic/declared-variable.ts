import { withParentheses } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { takerOf, targetsOf } from "./sole-value.ts";
import { writerOf } from "./variables.ts";

/** Whether this use of a variable assigns to it, or takes its address. */
export function mayChange(use: Node): boolean {
  const { parent } = withParentheses(use);
  return writerOf(use) !== undefined || (parent?.type === "unary_expression" && parent.operator === "&");
}

/** Whether this use only makes sense for an interface: an assertion, a type switch or a comparison. */
export function needsInterface(use: Node): boolean {
  const { parent } = withParentheses(use);
  if (parent?.type === "binary_expression") return parent.children.some(({ type }) => type === "nil");
  return parent?.type === "type_assertion_expression" || parent?.type === "type_switch_statement";
}

/** Whether an assertion is the right side of `v, ok :=` or the like. */
export function isCommaOk(assertion: Node): boolean {
  return targetsOf(takerOf(assertion)).length === 2;
}
