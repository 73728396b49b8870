import type { GoType } from "../checker/go-type.ts";
import type { Draft } from "./draft.ts";

/** A type's zero value as an expression: `0`, `""`, `nil`, `T{}`, or `*new(T)` for a type parameter. */
export async function zeroValue(draft: Draft, type: GoType): Promise<string> {
  switch (type.kind) {
    case "bool":
      return draft.builtin("false");
    case "int":
    case "uint":
    case "float":
    case "complex":
      return "0";
    case "string":
      return '""';
    case "struct":
    case "array":
      return `${await draft.type(type)}{}`;
    case "typeParam":
      return `*${await draft.builtin("new")}(${await draft.type(type)})`;
    default:
      return draft.builtin("nil");
  }
}
