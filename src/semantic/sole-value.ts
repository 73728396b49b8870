import { withParentheses } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";

/** The `return`, assignment or declaration whose only value is this expression. */
export function takerOf(value: Node): Node | undefined {
  const { parent } = withParentheses(value);
  return parent?.type === "expression_list" && parent.children.length === 1 ? parent.parent : undefined;
}

/** What an assignment, a `:=` or a `var` specification assigns to. */
export function targetsOf(statement: Node | undefined): Node[] {
  return statement?.field("left")?.children ?? statement?.fields("name") ?? [];
}
