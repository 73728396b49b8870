import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isBasic, isInteger, isNumber, isText, pointsTo } from "../../semantic/kinds.ts";

/** A verb for a number or a text shows that the value was meant, where the pointer would print as an address. */
export function printsAddress(use: Node, given: GoType, type: GoType): boolean {
  return pointsTo(given, type) && isBasic(type) && /[^pT]$/.test(verbFor(use) ?? "");
}

/** Whether the variable is only printed there, and reads the same in either type. */
export async function isPrintedAlike(program: Program, use: Node, given: GoType, type: GoType): Promise<boolean> {
  const { owner = "", variadic = false } = (await program.wanted(use)) ?? {};
  const verb = verbFor(use);
  if (!variadic || verb === "%T" || !(verb ?? /^(?:[SF]?print|Error|Fatal|Log)(?:ln)?$/i.test(owner))) return false;
  if (type.kind === "string") {
    const holder = given.kind === "struct" ? await program.pointerTo(given) : given;
    const isStringer = (await program.methods(holder)).some(({ name }) => name === "String");
    return isStringer ? /[sqv]$/.test(verb ?? "%v") && !verb?.includes("#") : isText(given) && /[sq]$/.test(verb ?? "");
  }
  const methods = (await Promise.all([given, type].map((one) => program.methods(one)))).flat();
  if (methods.some(({ name }) => ["String", "Error", "Format", "GoString"].includes(name))) return false;
  return isInteger(given) && (isInteger(type) || (!verb && isNumber(type)));
}

/** The verb of a literal format that prints this argument. */
export function verbFor(argument: Node): string | undefined {
  const args = callAround(argument)?.args ?? [];
  const format = args.findIndex(({ type }) => type.endsWith("string_literal"));
  const verbs = args[format]?.text.replaceAll("%%", "").match(/%[^a-zA-Z]*[a-zA-Z]/g) ?? [];
  return verbs.some((verb) => /[*[]/.test(verb)) ? undefined : verbs[args.indexOf(argument) - format - 1];
}
