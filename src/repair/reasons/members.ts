import type { GoObject } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { memberOf } from "../../semantic/holders.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";

/** The methods that can be called on a variable of a type, which has an address. */
export async function methodsOnVariable(program: Program, type: GoType): Promise<GoObject[]> {
  return program.methods(await addressed(program, type));
}

/** The field or method that a name selects on such a variable. */
export async function memberOnVariable(program: Program, type: GoType, name: Node): Promise<GoObject | undefined> {
  return memberOf(program, await addressed(program, type), name.text, name);
}

export async function embeds(program: Program, outer: GoType, inner: GoType): Promise<boolean> {
  const fields = await program.fields(pointee(outer));
  return fields.some(({ embedded, type }) => embedded && pointee(type).identity === pointee(inner).identity);
}

function addressed(program: Program, type: GoType): Promise<GoType> | GoType {
  return ["pointer", "interface", "typeParam"].includes(type.kind) ? type : program.pointerTo(type);
}
