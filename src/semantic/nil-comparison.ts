import type { GoType } from "../checker/go-type.ts";
import { withParentheses } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";

/** The `x` of `x == nil` or `nil != x`, from either operand or from the whole comparison. */
export function comparedWithNil(node: Node): Node | undefined {
  const comparison = node.type === "binary_expression" ? node : withParentheses(node).parent;
  if (comparison?.type !== "binary_expression" || !["==", "!="].includes(comparison.operator ?? "")) return undefined;
  return comparison.children.some(({ type }) => type === "nil")
    ? comparison.children.find(({ type }) => type !== "nil")
    : undefined;
}

export function isNeverNil({ kind }: GoType): boolean {
  return ["struct", "array", "string", "bool", "int", "uint", "float", "complex"].includes(kind);
}
