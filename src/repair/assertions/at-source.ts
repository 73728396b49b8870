import type { GoType } from "../../checker/go-type.ts";
import { converted, prefixed } from "../../syntax/code.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Value } from "../../semantic/assertions/flows.ts";
import { bridgeBetween, riskOf } from "./bridge.ts";

/** Corrects the stores, unless one is not the repository's to edit or another assertion counts on its type. */
export async function storeAs(context: RuleContext, values: Value[], wanted: GoType): Promise<Candidate[]> {
  const nodes = values.flatMap(({ at, exact, assertedElsewhere, handled }) =>
    exact && !assertedElsewhere && !handled && context.isEditable(at.path)
      ? (context.file(at.path)?.nodeAt(at) ?? [])
      : [],
  );
  const [first, value] = [nodes[0], values[0]];
  if (!first || !value || nodes.length < values.length) return [];
  const takesAddress = wanted.kind === "pointer" || wanted.kind === "interface";
  const what = nodes.length === 1 ? quote(first) : "the values";
  const title = takesAddress
    ? `Pass ${nodes.length === 1 ? `the address of ${what}` : "pointers"}`
    : `Store ${what} as ${quote(wanted)}`;
  const bridge = bridgeBetween(value.type, wanted);
  const isPlain = values.every(({ untyped }) => untyped) || bridge?.kind === "copy";
  const consequence =
    (bridge && riskOf(bridge, true).consequence) ?? "Anything else that reads this value sees the new type too.";
  const label = isPlain ? { title, safety: "safe" as const } : { title, safety: "check" as const, consequence };
  return propose(context, first, label, async (draft) => {
    for (const [index, node] of nodes.entries()) await restore(draft, node, values[index] ?? value, wanted);
  });
}

async function restore(draft: Draft, node: Node, value: Value, wanted: GoType): Promise<void> {
  const kind = value.needsPointer ? "address" : bridgeBetween(value.type, wanted)?.kind;
  const literalType = node.type === "composite_literal" ? node.field("type") : undefined;
  if (kind === "address") {
    const isVariable = (await draft.program.expression(node))?.mode === "variable";
    if (!literalType && !isVariable) withhold("it has no address");
    draft.rewrite(node, prefixed("&", node));
  } else if (literalType && (kind === "copy" || kind === "convert")) {
    draft.replace(literalType, await draft.type(wanted, node));
  } else if (kind === "convert") {
    const conversion = asCall(node);
    const isConversion =
      conversion && !value.type.named && (await draft.program.expression(conversion.callee))?.mode === "type";
    const type = await draft.type(wanted, node);
    if (isConversion) draft.replace(conversion.callee, type);
    else draft.rewrite(node, converted(type, node));
  } else {
    // A pointer is often passed so that something is written through it.
    withhold("no conversion keeps the meaning");
  }
}
