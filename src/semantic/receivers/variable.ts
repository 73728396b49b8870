import type { Program } from "../../checker/program.ts";
import { FUNCTIONS, unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import { usageOfArgument } from "../local-flow.ts";

/** The uses of a local variable in its function or in a part of that. */
export async function usesOf(program: Program, name: Node, scope = name.closest(...FUNCTIONS)): Promise<Node[]> {
  const namesakes = (scope?.descendants("identifier") ?? []).filter((node) => node !== name && node.text === name.text);
  const declarations = await Promise.all(
    namesakes.map(async (node) => (await program.expression(node))?.object?.declaration),
  );
  return namesakes.filter((_, index) => declarations[index] && sameSpan(declarations[index], name));
}

/** Whether a value, or a field or array element of it, is assigned or has its address taken. */
export async function isWritten(program: Program, expression: Node): Promise<boolean> {
  const node = withParentheses(expression);
  const { parent } = node;
  if (!parent) return false;
  if (parent.type === "index_expression" && (await program.expression(node))?.type.kind !== "array") return false;
  if (["selector_expression", "index_expression"].includes(parent.type) || unaryOperand(parent, "*")) {
    return parent.field("operand") === node && isWritten(program, parent);
  }
  const isStepped = parent.type === "inc_statement" || parent.type === "dec_statement";
  const isAssigned = parent.type === "expression_list" && parent.parent?.field("left") === parent;
  return isStepped || isAssigned || unaryOperand(parent, "&") !== undefined;
}

/** Whether code that meant the original would now change a copy, or the reverse. */
export async function isChangedAt(program: Program, use: Node): Promise<boolean> {
  const { parent } = withParentheses(use);
  const member = parent?.type === "selector_expression" ? (await program.expression(parent))?.object : undefined;
  if (await isWritten(program, use)) return true;
  if (member?.kind !== "method" || member.receiver?.kind !== "pointer") return false;
  const { writes, keeps, returns, compares, unknown } = await usageOfArgument(program, use);
  return [writes, keeps, returns, compares, unknown].some((places) => places.length > 0);
}
