import { isError, type GoType } from "../../checker/go-type.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { Draft } from "../../fix/draft.ts";
import { movedText } from "../../fix/hoist.ts";
import { nameAfter, unexported } from "../../fix/names.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { meaningOfNil } from "../../semantic/nilness/failure-path.ts";

/** Whether a fix for one typed nil may give another a plain nil too: that one raises no doubt of its own. */
export function goesWith(other: TypedNil, found: TypedNil): boolean {
  return other === found || (!other.reliance && meaningOfNil(other) === "absence");
}

export function guardLabel({ node, given, wanted, result }: TypedNil): Omit<Candidate, "edits"> {
  const value = result === undefined && isPlain(node) ? quote(node) : `the ${quote(given)}`;
  return { title: `Test ${value} before it becomes ${aType(wanted)}` };
}

/** The condition that a value is there, or that it is not. An empty list of errors is no error either. */
export async function nilTest(
  draft: Draft,
  { given, wanted }: TypedNil,
  value: string,
  is: "set" | "nil",
): Promise<string> {
  if (isError(wanted) && ["slice", "map"].includes(given.kind) && (await draft.hasBuiltin("len")))
    return `len(${value}) ${is === "set" ? ">" : "=="} 0`;
  return `${value} ${is === "set" ? "!=" : "=="} ${await draft.builtin("nil")}`;
}

/** The line that opens an `if` for the value being there, and what the value is called inside it. */
export async function ifSet(draft: Draft, found: TypedNil): Promise<{ opening: string; value: string }> {
  const node = unparenthesized(found.node);
  if (isPlain(node)) return { opening: `if ${await nilTest(draft, found, node.text, "set")} {`, value: node.text };
  const value = await concreteName(draft, found);
  const text = hasBareLiteral(node) ? `(${movedText(node)})` : movedText(node);
  return { opening: `if ${value} := ${text}; ${await nilTest(draft, found, value, "set")} {`, value };
}

/** A name for the value while it still has its own type. */
export function concreteName(draft: Draft, { node, given, wanted }: TypedNil): Promise<string> {
  if (isError(wanted)) return draft.name("err", errorName(node), nameOfType(given));
  return draft.name(nameOfType(given), nameOfType(given).charAt(0), "value");
}

/** `checkErr` for `check(n)`, and `replyErr` for `reply.Error`. It may be empty. */
export function errorName(expression: Node): string {
  const node = unparenthesized(asCall(expression)?.callee ?? expression);
  const stem = nameAfter(node).replace(/(^e|E)rr(or)?s?$/, "");
  const operand = node.field("operand");
  return stem ? `${stem}Err` : operand ? errorName(operand) : "";
}

/** `buffer` for `*bytes.Buffer`. It may be empty. */
export function nameOfType(type: GoType): string {
  return unexported((type.named ?? type.elem?.named)?.name ?? "");
}

/** Whether an expression only names a variable or field, so that it can be written twice. */
export function isPlain(node: Node): boolean {
  if (node.type === "identifier") return true;
  const isPath = ["selector_expression", "parenthesized_expression"].includes(node.type) || node.operator === "*";
  return isPath && node.children.length <= (node.operator ? 1 : 2) && node.children.slice(0, 1).every(isPlain);
}

/** In an `if` header, the brace of `T{}.Check()` would open the body. */
function hasBareLiteral(node: Node): boolean {
  const first = node.field("function") ?? node.field("operand");
  return node.type === "composite_literal" || (first !== undefined && hasBareLiteral(first));
}
