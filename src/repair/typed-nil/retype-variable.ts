import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isSafeInInterface, type TypedNil } from "../../semantic/nilness/facts.ts";
import { assignedTo, declarationOf, isAssigned, isComparedWithNil, mentionsOf } from "../../semantic/nilness/syntax.ts";

/** Turns `var p *T` into `var p I`, if no nil pointer is ever assigned to it and nothing needs its own type. */
export async function retypeVariable(context: RuleContext, { node, wanted }: TypedNil): Promise<Candidate[]> {
  const name = node.type === "identifier" ? await declarationOf(context, node) : undefined;
  const spec = name?.parent;
  const type = spec?.field("type");
  if (!name || !type || spec?.type !== "var_spec" || spec.fields("name").length > 1 || !spec.closest("block"))
    return [];
  const initial = spec.field("value")?.children[0];
  if (initial && !(await isSafeInInterface(context.program, initial))) return [];
  const mentions = await mentionsOf(context, name);
  if (!(await Promise.all(mentions.map((mention) => suitsInterface(context, mention)))).every(Boolean)) return [];
  return propose(
    context,
    type,
    { title: `Declare ${quote(name)} as ${aType(wanted)}`, safety: "safe" },
    async (draft) => draft.replace(type, await draft.type(wanted)),
  );
}

async function suitsInterface({ program }: RuleContext, mention: Node): Promise<boolean> {
  if (isAssigned(mention)) {
    const value = assignedTo(mention);
    return value !== undefined && isSafeInInterface(program, value);
  }
  // A method that a nil pointer can take would panic on a nil interface.
  if (mention.parent?.type === "selector_expression") return isSafeInInterface(program, mention);
  return isComparedWithNil(mention) || (await program.wanted(mention))?.type.kind === "interface";
}
