import { identical } from "../../checker/go-type.ts";
import { libraryFunction } from "../../checker/library.ts";
import { callAround, unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { Draft } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { isNumber } from "../../semantic/kinds.ts";
import { usageOfArgument } from "../../semantic/local-flow.ts";
import { isChangedAt, isWritten } from "../../semantic/receivers/variable.ts";
import { cross, noteDereference, type Bridge } from "./bridge.ts";

/** Makes an expression that now has the held type serve where the wanted one stood. */
export async function adapt(draft: Draft, bridge: Bridge, use: Node): Promise<void> {
  const { program } = draft;
  const { parent } = withParentheses(use);
  if (bridge.kind === "copy" || (await isWritten(program, use))) withhold("the value is written, or needs a loop");
  if (bridge.kind === "convert") return convert(draft, bridge, use);
  if (await isChangedAt(program, use)) withhold("a copy and the original would change places");
  if (bridge.kind === "address" && parent?.type === "binary_expression") withhold("the pointer is compared");
  if (parent?.type === "selector_expression") {
    noteDereference(bridge);
  } else if (bridge.kind === "address" && parent && unaryOperand(parent, "*")) {
    draft.rewrite(parent, use);
  } else if (!(await handsOnAsHeld(draft, bridge, use))) {
    if (bridge.kind === "address") await lendAddress(draft, bridge, use);
    draft.rewrite(use, await cross(draft, bridge, use));
  }
}

/** An interface is given the form that is produced, since that is what all other code finds in one. */
async function handsOnAsHeld({ program }: Draft, bridge: Bridge, use: Node): Promise<boolean> {
  const place = (await program.wanted(use))?.type;
  if (place?.kind !== "interface") return false;
  const callee = callAround(use)?.callee;
  const { prints = false, encodes = false, decodes = false } = callee ? await libraryFunction(program, callee) : {};
  if (decodes && bridge.kind === "address") withhold("a copy would be filled in");
  // A pointer to a number or a text would print as an address, unless it is an error.
  if (prints && bridge.kind === "dereference" && (await program.methods(bridge.wanted)).length === 0) return false;
  if (place.empty && !prints && !encodes)
    bridge.cautions.push(`Whatever receives ${quote(use)} gets ${aType(bridge.held)}, the form that is produced.`);
  return true;
}

/** The address of a copy serves only where nothing is written through it. */
async function lendAddress({ program }: Draft, bridge: Bridge, use: Node): Promise<void> {
  if (use.type !== "identifier") withhold("only a variable has an address");
  const usage = callAround(use) && (await usageOfArgument(program, use));
  if (usage?.writes.length) withhold("a copy would be changed");
  if (!usage || usage.keeps.length + usage.returns.length + usage.compares.length + usage.unknown.length > 0)
    bridge.cautions.push(
      `${quote(`&${use.text}`)} points to a copy, so a write through it does not reach the original.`,
    );
}

async function convert(draft: Draft, bridge: Bridge, use: Node): Promise<void> {
  const outer = callAround(use);
  const callee = outer && (await draft.program.expression(outer.callee));
  const convertedTo = callee?.mode === "type" ? callee.type : undefined;
  if (outer && identical(convertedTo, bridge.held)) draft.rewrite(outer.node, use);
  else if (!convertedTo || !isNumber(convertedTo) || !isNumber(bridge.held))
    draft.rewrite(use, await cross(draft, bridge, use));
}
