import { converted, prefixed, type Code } from "../../syntax/code.ts";
import { unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Draft } from "../../fix/draft.ts";
import { temporary } from "../../fix/hoist.ts";
import { unexported } from "../../fix/names.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Place } from "../../semantic/receivers/facts.ts";

/** Puts a pointer in the place of the value at `draft.at`: to the value itself, or to a new copy if it has no address. */
export async function writeAddress(draft: Draft, place: Place): Promise<void> {
  const value = draft.at;
  const pointer = unaryOperand(value, "*");
  if (pointer) draft.rewrite(withParentheses(value), pointer);
  else draft.rewrite(value, hasAddress(place) ? prefixed("&", value) : await pointerToCopy(draft));
}

async function pointerToCopy(draft: Draft): Promise<Code> {
  const value = draft.at;
  const { type } = (await draft.program.expression(value)) ?? withhold("the value has no type");
  const declaration = value.parent?.parent;
  if (declaration?.type !== "var_spec" || declaration.field("name")?.text !== "_")
    return prefixed("&", await temporary(draft, value, value, unexported(type.named?.name ?? "")));
  // `var _ I = T(0)` only checks the type.
  return converted(`*${await draft.type(type)}`, "nil");
}

export function hasAddress({ kind }: Place): boolean {
  return kind !== "mapElement" && kind !== "unaddressable";
}
