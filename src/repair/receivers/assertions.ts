import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { takesEitherForm } from "./mentions.ts";

/** Whether an assertion or type-switch case can ask for `*T` in place of this `T` with no other change. */
export function canAssertPointer(asserted: Node): boolean {
  const { parent } = asserted;
  if (parent?.type === "type_case") {
    const bound = parent.parent?.field("alias")?.text;
    return parent.fields("type").length > 1 || isOnlySelectedFrom(bound, parent);
  }
  const assertion = parent && withParentheses(parent);
  if (assertion?.parent?.type === "selector_expression") return true;
  const statement = assertion?.parent?.parent;
  const [value, ok] = statement?.field("left")?.children ?? [];
  if (value?.text === "_") return true;
  // Without its `ok`, a failed assertion is used as the zero value, which for a pointer is nil.
  if (statement?.type !== "short_var_declaration" || ok?.text === "_" || !statement.parent) return false;
  return isOnlySelectedFrom(value?.text, statement.parent, statement.end);
}

function isOnlySelectedFrom(name: string | undefined, scope: Node, from = scope.start): boolean {
  return scope
    .descendants("identifier")
    .every((mention) => mention.text !== name || mention.start < from || takesEitherForm(mention, false));
}
