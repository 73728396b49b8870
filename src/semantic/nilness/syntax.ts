import { FUNCTIONS, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";

/** The statement or `var` line that has this expression among its values. */
export function holderOf(expression: Node): Node | undefined {
  const list = withParentheses(expression).parent;
  return list?.type === "expression_list" && list.parent?.field("left") !== list ? list.parent : undefined;
}

/** The `return` that has this expression among its results. */
export function returnOf(expression: Node): Node | undefined {
  const holder = holderOf(expression);
  return holder?.type === "return_statement" ? holder : undefined;
}

export function resultsOf(statement: Node): Node[] {
  return statement.children[0]?.children ?? [];
}

/** A function's own `return` statements, without those of the literals in it. */
export function returnsIn(fn: Node): Node[] {
  return fn.descendants("return_statement").filter((statement) => statement.closest(...FUNCTIONS) === fn);
}

/** The value that a plain assignment gives to this target. */
export function assignedTo(target: Node): Node | undefined {
  const statement = target.parent?.parent;
  const [left = [], right = []] = ["left", "right"].map((side) => statement?.field(side)?.children);
  return statement?.operator === "=" && left.length === right.length ? right[left.indexOf(target)] : undefined;
}

export function isAssigned(target: Node): boolean {
  return target.parent?.type === "expression_list" && target.parent.parent?.field("left") === target.parent;
}

/** Whether this expression is an operand of `== nil` or `!= nil`. */
export function isComparedWithNil({ parent }: Node): boolean {
  return parent?.type === "binary_expression" && parent.children.some(({ type }) => type === "nil");
}

/** The other mentions of what an identifier declares. */
export async function mentionsOf(context: RuleContext, declaration: Node): Promise<Node[]> {
  const spans = await context.program.references(declaration);
  return spans.flatMap((span) => context.file(span.path)?.nodeAt(span) ?? []).filter((node) => node !== declaration);
}

/** The identifier that declares what a name or selector stands for, if that is in the repository. */
export async function declarationOf(context: RuleContext, name: Node): Promise<Node | undefined> {
  const at = (await context.program.expression(name))?.object?.declaration;
  return at && context.file(at.path)?.nodeAt(at);
}
