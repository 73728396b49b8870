import type { GoType } from "../checker/go-type.ts";
import type { Loss } from "../semantic/number-range.ts";
import { quote } from "./quote.ts";

/** What to check about a conversion between numbers. */
export function consequenceOf(loss: Loss, from: GoType, to: GoType): string | undefined {
  return {
    nothing: undefined,
    on32Bits: `On a 32-bit target, a value that does not fit in ${quote(to)} wraps around.`,
    sign: from.kind === "int" ? "A negative value becomes a very large one." : "A very large value becomes negative.",
    range: `A value that does not fit in ${quote(to)} wraps around.`,
    precision: `${quote(to)} keeps only about seven digits.`,
    fraction: "The fraction is dropped, not rounded.",
  }[loss];
}
