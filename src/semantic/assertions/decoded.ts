import { isNamed, type GoType } from "../../checker/go-type.ts";
import { isNumber } from "../kinds.ts";

/** What `encoding/json` stores in an `any` for the JSON that the asked type would be written as. */
export function decodedInstead(asked: GoType): string | undefined {
  if (isNumber(asked) || isNamed(asked, "encoding/json", "Number")) return "float64";
  if (asked.kind === "bool" || asked.kind === "string") return asked.kind;
  if (
    isNamed(asked, "time", "Time") ||
    (asked.kind === "slice" && asked.elem?.bits === 8 && asked.elem.kind === "uint")
  )
    return "string";
  if (asked.kind === "slice" || asked.kind === "array") return "[]any";
  if (asked.kind === "map" || asked.kind === "struct") return "map[string]any";
  return asked.kind === "pointer" && asked.elem ? decodedInstead(asked.elem) : undefined;
}

/** The name of one of the types that the decoder produces, or nothing for any other type. */
export function asDecoded(type: GoType): string | undefined {
  const holdsAny = type.elem?.empty === true && !type.elem.named;
  if (type.named) return undefined;
  if (type.kind === "slice" && holdsAny) return "[]any";
  if (type.kind === "map" && holdsAny && type.key?.basic === "string" && !type.key.named) return "map[string]any";
  return ["bool", "string", "float64"].find((name) => name === type.basic);
}
