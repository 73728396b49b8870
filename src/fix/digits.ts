import type { GoType } from "../checker/go-type.ts";
import { called, calledAfter, converted, type Code, type Operand } from "../syntax/code.ts";
import type { Draft } from "./draft.ts";

/** An integer as a `string` of decimal digits, right over the type's whole range on every target. */
export async function decimalDigits(draft: Draft, value: Operand, type: GoType): Promise<Code> {
  const { name, parameter, more } = formatterFor(type);
  const isExact = type.untyped || (type.basic === parameter && !type.named);
  const isShadowed = (await draft.program.spellMember("strconv", name, draft.at))?.hidden.length !== 0;
  if (isShadowed || !(isExact || (await draft.hasBuiltin(parameter)))) {
    // `%d` ignores a `String` method, which `fmt.Sprint` would call.
    return calledAfter(await draft.member("fmt", "Sprintf"), '"%d"', value);
  }
  return called(await draft.member("strconv", name), isExact ? value : converted(parameter, value), ...more);
}

function formatterFor({ kind, basic, bits = 64 }: GoType): { name: string; parameter: string; more: string[] } {
  // An `int` may have only 32 bits.
  const fitsInt = basic === "int" || (kind === "int" ? basic !== "int64" : bits < 32);
  if (fitsInt) return { name: "Itoa", parameter: "int", more: [] };
  if (kind === "int") return { name: "FormatInt", parameter: "int64", more: ["10"] };
  return { name: "FormatUint", parameter: "uint64", more: ["10"] };
}
