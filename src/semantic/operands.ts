import { asCall, callAround, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { leaves } from "../syntax/preorder.ts";

export const ARITHMETIC = ["+", "-", "*", "/", "%", "&", "|", "^", "&^"];
export const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
export const SHIFTS = ["<<", ">>"];

/** Each operand costs a question to the checker, whose own cost grows with the length of the calculation. */
const MOST_OPERANDS = 100;

/** The call of `min` or `max` that has this argument. */
export function extremeAround(argument: Node): Node | undefined {
  const call = callAround(argument);
  return call && ["min", "max"].includes(call.callee.text) ? call.node : undefined;
}

/** The operands that must share one type. */
export function sameTypeParts(node: Node): Node[] {
  const operator = node.operator ?? "";
  if (node.type === "unary_expression") return ["-", "+", "^"].includes(operator) ? node.children : [];
  if (node.type === "binary_expression") {
    if (SHIFTS.includes(operator)) return node.children.slice(0, 1);
    return ARITHMETIC.includes(operator) || COMPARISONS.includes(operator) ? node.children : [];
  }
  const args = asCall(node)?.args ?? [];
  return args[0] && extremeAround(args[0]) ? args : [];
}

/** The smallest parts that give a calculation its type, which a literal does not. */
export function typedLeaves(expression: Node): Node[] {
  const partsOf = (node: Node): Node[] =>
    COMPARISONS.includes(node.operator ?? "") ? [] : sameTypeParts(node).map(unparenthesized);
  return leaves(unparenthesized(expression), partsOf).filter(
    ({ type }) => !/^(int|float|rune|\w+_string)_literal$/.test(type),
  );
}

/** Whether an operation is part of a calculation that is too long to be repaired as a whole. */
export function isInLongCalculation(operation: Node): boolean {
  const isOperation = ({ type }: Node): boolean => /^(binary|parenthesized)_expression$/.test(type);
  const isOutermost = ({ parent }: Node): boolean => !parent || !isOperation(parent);
  const whole = isOutermost(operation) ? operation : (operation.above(isOutermost) ?? operation);
  return leaves(whole, (node) => (isOperation(node) ? node.children : [])).length > MOST_OPERANDS;
}

/** Whether an expression is made of literals, shifted or not, so that its place decides its type. */
export function takesAnyType(node: Node): boolean {
  return typedLeaves(node).length === 0;
}
