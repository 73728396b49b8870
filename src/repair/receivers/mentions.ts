import { prefixed } from "../../syntax/code.ts";
import { unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan, type Span } from "../../syntax/span.ts";
import type { Draft } from "../../fix/draft.ts";

/** Keeps the meaning of each mention of a variable that becomes a pointer. Those in `addressed` are to be the pointer. */
export async function mentionAsPointer(draft: Draft, variable: Node, addressed: readonly Span[]): Promise<void> {
  const isArray = (await draft.program.expression(variable))?.type.kind === "array";
  for (const mention of await mentionsOf(draft, variable)) {
    if (takesEitherForm(mention, isArray) || addressed.some((span) => sameSpan(span, mention))) continue;
    const address = operatorOn(mention, "&");
    if (address) draft.rewrite(withParentheses(address), mention);
    else draft.rewrite(mention, prefixed("*", mention));
  }
}

/** Keeps the meaning of each mention of a pointer variable that becomes a value. */
export async function mentionAsValue(draft: Draft, variable: Node): Promise<void> {
  const isArray = (await draft.program.expression(variable))?.type.elem?.kind === "array";
  for (const mention of await mentionsOf(draft, variable)) {
    if (takesEitherForm(mention, isArray)) continue;
    const dereference = operatorOn(mention, "*");
    if (dereference) draft.rewrite(withParentheses(dereference), mention);
    else draft.rewrite(mention, prefixed("&", mention));
  }
}

export async function mentionsOf({ program }: Pick<Draft, "program">, variable: Node): Promise<Node[]> {
  return (await program.references(variable)).map((span) => variable.file.nodeAt(span));
}

/** Go follows a pointer by itself to select from it, and to index, slice, measure or range over an array. */
export function takesEitherForm(mention: Node, isArray: boolean): boolean {
  const { parent } = mention;
  if (parent?.type === "selector_expression") return true;
  if (!isArray) return false;
  if (parent?.type === "argument_list") return parent.parent?.field("function")?.text === "len";
  if (parent?.type === "range_clause") return parent.field("right") === mention;
  return ["index_expression", "slice_expression"].includes(parent?.type ?? "") && parent?.field("operand") === mention;
}

/** The `&x` or `*x` around a mention, if it stands in one. */
export function operatorOn(mention: Node, operator: string): Node | undefined {
  const { parent } = withParentheses(mention);
  return parent && unaryOperand(parent, operator) ? parent : undefined;
}
