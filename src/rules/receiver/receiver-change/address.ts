import { converted, prefixed } from "../../../syntax/code.ts";
import { unaryOperand, withParentheses } from "../../../syntax/expressions.ts";
import type { Draft } from "../../fixing/draft.ts";
import { temporary } from "../../fixing/hoist.ts";
import { withhold } from "../../fixing/withheld.ts";
import type { Place } from "../facts.ts";

/** Puts a pointer in the place of the value at `draft.at`: to the value itself, or to a new copy if it has no address. */
export async function writeAddress(draft: Draft, place: Place): Promise<void> {
  const value = draft.at;
  const pointer = unaryOperand(value, "*");
  if (pointer) {
    draft.rewrite(withParentheses(value), pointer);
    return;
  }
  if (hasAddress(place)) {
    draft.rewrite(value, prefixed("&", value));
    return;
  }
  if (value.parent?.parent?.type === "var_spec" && value.parent.parent.field("name")?.text === "_") {
    const { type } = (await draft.program.expression(value)) ?? withhold("the value has no type");
    draft.rewrite(value, converted(`*${await draft.type(type)}`, "nil"));
    return;
  }
  draft.rewrite(value, prefixed("&", await temporary(draft, value, value)));
}

export function hasAddress({ kind }: Place): boolean {
  return kind !== "mapElement" && kind !== "unaddressable";
}
