import { identical } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { callAround, FUNCTIONS, unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import type { Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import { receiverEffects } from "../../semantic/receivers/facts.ts";
import { isNumber } from "../../semantic/assertions/likeness.ts";
import { cross, type Bridge } from "./bridge.ts";

/** The uses of a local variable in its function or in a part of that. */
export async function usesOf(program: Program, name: Node, scope = name.closest(...FUNCTIONS)): Promise<Node[]> {
  const namesakes = (scope?.descendants("identifier") ?? []).filter((node) => node !== name && node.text === name.text);
  const declarations = await Promise.all(
    namesakes.map(async (node) => (await program.expression(node))?.object?.declaration),
  );
  return namesakes.filter((_, index) => declarations[index] && sameSpan(declarations[index], name));
}

/** Whether a value, or a field or array element of it, is assigned or has its address taken. */
export async function isWritten(program: Program, expression: Node): Promise<boolean> {
  const node = withParentheses(expression);
  const { parent } = node;
  if (!parent) return false;
  if (parent.type === "index_expression" && (await program.expression(node))?.type.kind !== "array") return false;
  if (["selector_expression", "index_expression"].includes(parent.type) || unaryOperand(parent, "*")) {
    return parent.field("operand") === node && isWritten(program, parent);
  }
  const isStepped = parent.type === "inc_statement" || parent.type === "dec_statement";
  const isAssigned = parent.type === "expression_list" && parent.parent?.field("left") === parent;
  return isStepped || isAssigned || unaryOperand(parent, "&") !== undefined;
}

/** Whether code that meant the original would now change a copy, or the reverse. */
export async function changesEither(program: Program, use: Node): Promise<boolean> {
  const { parent } = withParentheses(use);
  const member = parent?.type === "selector_expression" ? (await program.expression(parent))?.object : undefined;
  if (await isWritten(program, use)) return true;
  if (member?.kind !== "method" || member.receiver?.kind !== "pointer") return false;
  const effects = member.declaration && (await receiverEffects(program, member.declaration));
  return !effects || effects.needsPointer || effects.changes.length + effects.leaks.length > 0;
}

/** Makes an expression that now has the held type serve where the wanted one stood. */
export async function adapt(draft: Draft, bridge: Bridge, use: Node): Promise<void> {
  const { program } = draft;
  const { parent } = withParentheses(use);
  if (bridge.kind === "copy" || (await isWritten(program, use))) withhold("the value is written, or needs a loop");
  if (bridge.kind === "convert") return convert(draft, bridge, use);
  if (await changesEither(program, use)) withhold("a copy and the original would change places");
  if (bridge.kind === "address" && parent?.type === "binary_expression") withhold("the pointer is compared");
  if (parent?.type === "selector_expression") return;
  // An interface with methods is best given the form that all other code has.
  const place = (await program.wanted(use))?.type;
  if (place?.kind === "interface" && !place.empty) return;
  if (bridge.kind === "address" && parent && unaryOperand(parent, "*")) draft.rewrite(parent, use);
  else if (bridge.kind === "address" && use.type !== "identifier") withhold("only a variable has an address");
  else draft.rewrite(use, await cross(draft, bridge, use));
}

async function convert(draft: Draft, bridge: Bridge, use: Node): Promise<void> {
  const outer = callAround(use);
  const callee = outer && (await draft.program.expression(outer.callee));
  const convertedTo = callee?.mode === "type" ? callee.type : undefined;
  if (outer && identical(convertedTo, bridge.held)) draft.rewrite(outer.node, use);
  else if (!convertedTo || !isNumber(convertedTo) || !isNumber(bridge.held))
    draft.rewrite(use, await cross(draft, bridge, use));
}
