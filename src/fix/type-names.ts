import type { GoType } from "../checker/go-type.ts";
import { unexported } from "./names.ts";

const BY_KIND: Partial<Record<GoType["kind"], string[]>> = {
  int: ["n", "number"],
  uint: ["n", "number"],
  float: ["f", "number"],
  string: ["s", "text"],
  bool: ["flag"],
  slice: ["items"],
  map: ["entries"],
  chan: ["ch"],
  func: ["fn"],
};

/** Names that suit a variable of this type, best first. */
export function namesFor(type: GoType): string[] {
  if (type.kind === "pointer" && !type.named && type.elem) return namesFor(type.elem);
  if (type.kind === "typeParam") return ["value", "v"];
  if (type.named) {
    const name = unexported(type.named.name);
    return [name, name.charAt(0), "value"];
  }
  const isBytes = type.kind === "slice" && type.elem?.basic === "byte";
  return [...(isBytes ? ["data", "b"] : (BY_KIND[type.kind] ?? [])), "value"];
}
