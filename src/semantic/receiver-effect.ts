import type { GoObject } from "../checker/facts.ts";
import { asCall } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { sameSpan } from "../syntax/span.ts";
import type { RuleContext } from "./context.ts";
import { mayChange } from "./declared-variable.ts";

/** From the mildest. `unknown` is a method of another module, and `keeps` lets the pointer outlive the call. */
const EFFECTS = ["reads", "unknown", "writes", "keeps"] as const;
type Effect = (typeof EFFECTS)[number];

/** What a method with a pointer receiver does to the value behind it. */
export async function receiverEffect(
  context: RuleContext,
  method: GoObject,
  callers: GoObject[] = [],
): Promise<Effect> {
  const at = method.declaration;
  if (at && callers.some(({ declaration }) => declaration && sameSpan(declaration, at))) return "reads";
  const declaration = at && context.file(at.path)?.nodeAt(at).parent;
  if (!declaration) return "unknown";
  const receiver = declaration.field("receiver")?.children[0]?.field("name");
  const uses = receiver ? await context.program.references(receiver) : [];
  const effects = await Promise.all(
    uses.map((use) => effectOfUse(context, declaration.file.nodeAt(use), [...callers, method])),
  );
  return EFFECTS.findLast((effect) => effects.includes(effect)) ?? "reads";
}

async function effectOfUse(context: RuleContext, use: Node, callers: GoObject[]): Promise<Effect> {
  if (use.closest("go_statement")) return "keeps";
  let part = use;
  while (part.parent && isPartOf(part.parent, part)) {
    part = part.parent;
    const object = (await context.program.expression(part))?.object;
    if (object?.kind !== "method") continue;
    const operand = part.field("operand");
    const isShared = operand !== use && operand && (await context.program.expression(operand))?.type.kind === "pointer";
    if (object.receiver?.kind !== "pointer" || isShared) return "reads";
    return asCall(part.parent)?.callee === part ? receiverEffect(context, object, callers) : "keeps";
  }
  if (part !== use) return mayChange(part) ? "writes" : "reads";
  if (use.parent?.type === "binary_expression") return "reads";
  // A callee is taken to work on the receiver, and a method that returns it to be one of a chain.
  return use.parent?.type === "argument_list" && asCall(use.parent.parent)?.callee.text !== "append"
    ? "writes"
    : use.parent?.parent?.type === "return_statement"
      ? "writes"
      : "keeps";
}

function isPartOf(outer: Node, inner: Node): boolean {
  if (outer.type === "unary_expression") return outer.operator === "*";
  return (
    outer.type === "parenthesized_expression" ||
    (/^(selector|index)_expression$/.test(outer.type) && outer.field("operand") === inner)
  );
}
