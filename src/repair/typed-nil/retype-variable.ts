import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isSafeInInterface, type TypedNil } from "../../semantic/nilness/facts.ts";
import { assignedTo, declarationOf, mentionsOf } from "../../semantic/nilness/syntax.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import { writerOf } from "../../semantic/variables.ts";
import { goesWith } from "./nil-test.ts";

/** Turns `var p *T` into `var p I`, if no nil pointer is ever assigned to it and nothing needs its own type. */
export async function retypeVariable(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<Candidate[]> {
  const { node, wanted } = found;
  const name = node.type === "identifier" ? await declarationOf(context, node) : undefined;
  const spec = name?.parent;
  const type = spec?.field("type");
  if (!name || !type || spec?.type !== "var_spec" || spec.fields("name").length > 1 || !spec.closest("block"))
    return [];
  const initial = spec.field("value")?.children[0];
  if (initial && !(await isSafeInInterface(context.program, initial))) return [];
  const mentions = await mentionsOf(context, name);
  if (all.some((other) => mentions.includes(other.node) && !goesWith(other, found))) return [];
  const suits = (mention: Node): Promise<boolean> => suitsInterface(context, mention, all);
  if (!(await Promise.all(mentions.map(suits))).every(Boolean)) return [];
  return propose(context, type, { title: `Declare ${quote(name)} as ${aType(wanted)}` }, async (draft) =>
    draft.replace(type, await draft.type(wanted)),
  );
}

async function suitsInterface({ program }: RuleContext, mention: Node, all: TypedNil[]): Promise<boolean> {
  if (writerOf(mention)) {
    const value = assignedTo(mention);
    return value !== undefined && isSafeInInterface(program, value);
  }
  // A method that a nil pointer can take would panic on a nil interface.
  if (mention.parent?.type === "selector_expression") return isSafeInInterface(program, mention);
  if (comparedWithNil(mention) === mention || all.some(({ node }) => node === mention)) return true;
  // Any other interface that gets the nil pointer may be meant to.
  return (await program.wanted(mention))?.type.kind === "interface" && isSafeInInterface(program, mention);
}
