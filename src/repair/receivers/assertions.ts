import type { Program } from "../../checker/program.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { hasSucceeded } from "../../semantic/local-flow.ts";
import { isChangedAt, usesOf } from "../../semantic/receivers/variable.ts";
import { takesEitherForm } from "./mentions.ts";

/** Whether an assertion or type-switch case can ask for `*T` in place of this `T` with no other change. */
export async function canAssertPointer(program: Program, asserted: Node): Promise<boolean> {
  const { parent } = asserted;
  if (!parent) return false;
  if (parent.type === "type_case") {
    const alias = parent.parent?.field("alias")?.children[0];
    return !alias || parent.fields("type").length > 1 || areOnlyRead(program, await usesOf(program, alias, parent));
  }
  const assertion = withParentheses(parent);
  if (assertion.parent?.type === "selector_expression") return areOnlyRead(program, [assertion]);
  const statement = assertion.parent?.parent;
  const [value, ok] = statement?.field("left")?.children ?? [];
  if (value?.text === "_") return true;
  if (statement?.type !== "short_var_declaration" || !value) return false;
  const uses = await usesOf(program, value);
  // Where the assertion has failed, the variable is the zero value, which for a pointer is nil.
  const succeeded = await Promise.all(uses.map(async (use) => !ok || hasSucceeded(program, parent, use)));
  return !succeeded.includes(false) && areOnlyRead(program, uses);
}

async function areOnlyRead(program: Program, uses: Node[]): Promise<boolean> {
  const changes = await Promise.all(uses.map((use) => isChangedAt(program, use)));
  return uses.every((use) => takesEitherForm(use, false)) && !changes.includes(true);
}
