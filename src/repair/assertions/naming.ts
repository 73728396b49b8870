import { unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { nameAfter, unexported } from "../../fix/names.ts";

/** Names for the result of an assertion, best first: `userId` for `doc["user_id"].(int)`. Any may be empty. */
export function namesFor(assertion: Node): string[] {
  const operand = unparenthesized(assertion.field("operand") ?? assertion);
  const key = /^"([A-Za-z][\w-]*)"$/.exec(operand.field("index")?.text ?? "")?.[1];
  if (key === undefined)
    return [nameAfter(assertion), operand.type === "selector_expression" ? nameAfter(operand) : ""];
  const name = unexported(key.replace(/[-_]+(\w?)/g, (_, initial: string) => initial.toUpperCase()));
  return [name, `${name}Value`];
}

export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** The `x` of `x := expression`. */
export function definedBy(expression: Node): Node | undefined {
  const statement = withParentheses(expression).parent?.parent;
  const names = statement?.type === "short_var_declaration" ? statement.field("left")?.children : undefined;
  return names?.length === 1 ? names[0] : undefined;
}

/** An assertion's text with another type in it. */
export function respelled(assertion: Node, type: Node, spelling: string): string {
  const { file, start, end } = assertion;
  return file.slice(start, type.start) + spelling + file.slice(type.end, end);
}
