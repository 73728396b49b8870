import { uncopyablePart } from "../../checker/library.ts";
import type { GoType } from "../../checker/go-type.ts";
import { converted, prefixed } from "../../syntax/code.ts";
import { asCall, unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Value } from "../../semantic/assertions/flows.ts";
import { bridgeBetween, risksOf } from "./bridge.ts";

/** Corrects the stores, unless one is not the repository's to edit or another assertion counts on its type. */
export async function storeAs(context: RuleContext, values: Value[], wanted: GoType): Promise<Candidate[]> {
  const nodes = values.flatMap(({ at, exact, assertedElsewhere, handled }) =>
    exact && !assertedElsewhere && !handled && context.isEditable(at.path)
      ? (context.file(at.path)?.nodeAt(at) ?? [])
      : [],
  );
  const [first, value] = [nodes[0], values[0]];
  if (!first || !value || nodes.length < values.length) return [];
  const bridge = bridgeBetween(value.type, wanted);
  const what = nodes.length === 1 ? quote(first) : "the values";
  let title = `Store ${what} as ${quote(wanted)}`;
  if (bridge?.kind === "dereference") title = "Remove the `&`";
  else if (bridge?.kind === "address" || value.needsPointer)
    title = `Pass ${nodes.length === 1 ? `the address of ${what}` : "pointers"}`;
  const isPlain = values.every(({ untyped }) => untyped) || bridge?.kind === "copy";
  const [risk = "Anything else that reads this value sees the new type too."] = bridge
    ? await risksOf(context.program, bridge, true)
    : [];
  const label = labelOf([title], isPlain ? [] : [risk]);
  return propose(context, first, label, async (draft) => {
    for (const [index, node] of nodes.entries()) await restore(draft, node, values[index] ?? value, wanted);
  });
}

async function restore(draft: Draft, node: Node, value: Value, wanted: GoType): Promise<void> {
  const kind = value.needsPointer ? "address" : bridgeBetween(value.type, wanted)?.kind;
  const literalType = node.type === "composite_literal" ? node.field("type") : undefined;
  const addressed = unaryOperand(node, "&");
  if (kind === "address") {
    const isVariable = (await draft.program.expression(node))?.mode === "variable";
    if (!literalType && !isVariable) withhold("it has no address");
    draft.rewrite(node, prefixed("&", node));
  } else if (
    kind === "dereference" &&
    (addressed?.type === "composite_literal" || (addressed && wanted.kind === "pointer"))
  ) {
    if (await uncopyablePart(draft.program, wanted)) withhold("a lock or a live object would be copied");
    draft.rewrite(node, addressed);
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
