import type { RuleContext } from "../../semantic/context.ts";
import { effectsIn, onlyReads } from "../../semantic/effects.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";

const DEEPEST_CALLS = 2;

/** Whether an expression only makes a value, so that it can be left out, or evaluated at another time. */
export async function isDisposable(context: RuleContext, node: Node, depth = 0): Promise<boolean> {
  for (const effect of await effectsIn(context.program, node)) {
    if (!(await onlyReads(context.program, effect)) && !(await onlyMakes(context, effect, depth))) return false;
  }
  return true;
}

/** A call of one of `fmt`'s functions that print nowhere, or of a function of the repository that is one such `return`. */
async function onlyMakes(context: RuleContext, effect: Node, depth: number): Promise<boolean> {
  const call = asCall(effect);
  const callee = call && (await context.program.expression(call.callee))?.object;
  if (!call || !callee) return false;
  const declared = callee.declaration && context.file(callee.declaration.path)?.nodeAt(callee.declaration).parent;
  const [statement, second] = declared?.field("body")?.children[0]?.children ?? [];
  const isFormatting = callee.package === "fmt" && /^(Sprint|Errorf)/.test(callee.name);
  const isMaker =
    depth < DEEPEST_CALLS &&
    statement?.type === "return_statement" &&
    !second &&
    (await isDisposable(context, statement, depth + 1));
  const parts = await Promise.all(effect.children.map((part) => isDisposable(context, part, depth)));
  return (isFormatting || isMaker) && parts.every(Boolean);
}
