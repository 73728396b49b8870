import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import * as schema from "../../checker/schemas.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";

/** A type parameter's constraint, under its own name. */
export function constraintOf(program: Program, param: GoType): Promise<GoType> {
  return program.ask("constraint", { type: param.id }, schema.type);
}

/** Where the repository lists a type in the constraint of a type parameter, or in a constraint that this one names. */
export async function writtenTerms(context: RuleContext, owner: GoType, listed: GoType): Promise<Node[]> {
  const at = owner.named?.declaration;
  const constraint = at && context.file(at.path)?.nodeAt(at).parent?.field("type");
  const terms = await Promise.all(
    (constraint ? alternativesIn(constraint) : []).map(async (node) => {
      const type = (await context.program.expression(node))?.type;
      if (type?.kind === "interface") return writtenTerms(context, type, listed);
      return identical(type, listed) ? [node] : [];
    }),
  );
  return terms.flat();
}

function alternativesIn(node: Node): Node[] {
  if (node.type === "method_elem") return [];
  return ["type_constraint", "type_elem", "interface_type"].includes(node.type)
    ? node.children.flatMap(alternativesIn)
    : [node];
}
