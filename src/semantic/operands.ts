import { asCall, callAround, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";

export const ARITHMETIC = ["+", "-", "*", "/", "%", "&", "|", "^", "&^"];
export const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
export const SHIFTS = ["<<", ">>"];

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
  const node = unparenthesized(expression);
  if (/^(int|float|rune|\w+_string)_literal$/.test(node.type)) return [];
  const parts = COMPARISONS.includes(node.operator ?? "") ? [] : sameTypeParts(node);
  return parts.length > 0 ? parts.flatMap(typedLeaves) : [node];
}

/** Whether an expression is made of literals, shifted or not, so that its place decides its type. */
export function takesAnyType(node: Node): boolean {
  return typedLeaves(node).length === 0;
}
