import { identical, isNamed, type GoType } from "../../checker/go-type.ts";
import { converted, prefixed, suffixed, type Code, type Operand } from "../../syntax/code.ts";
import type { Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import {
  areCollections,
  areTextAndBytes,
  differInNameOnly,
  isNumber,
  pointsTo,
} from "../../semantic/assertions/likeness.ts";

/** How to get from the type that an interface holds to the one that the code wants. */
export interface Bridge {
  kind: "convert" | "dereference" | "address" | "copy";
  held: GoType;
  wanted: GoType;
  /** For a copy: the type to assert of each element, if they are interfaces, and whether each is then converted. */
  element?: { asserted?: GoType; converted: boolean };
}

/** Nothing where the code does not show how one becomes the other. Elements are asserted to `element`, if it is given. */
export function bridgeBetween(held: GoType, wanted: GoType, element?: GoType): Bridge | undefined {
  if (pointsTo(held, wanted)) return { kind: "dereference", held, wanted };
  if (pointsTo(wanted, held)) return { kind: "address", held, wanted };
  if (converts(held, wanted)) return { kind: "convert", held, wanted };
  const [from, to] = [held.elem, wanted.elem];
  if (!areCollections(held, wanted) || !from || !to) return undefined;
  const asserted = from.kind === "interface" && !to.empty ? (element ?? to) : undefined;
  const given = asserted ?? from;
  const fits = identical(given, to) || to.empty === true;
  return fits || converts(given, to)
    ? { kind: "copy", held, wanted, element: { asserted, converted: !fits } }
    : undefined;
}

function converts(from: GoType, to: GoType): boolean {
  // Two defined numbers may be different units, and a bare one does not say which unit a duration has.
  if ((from.named && to.named) || [from, to].some((type) => isNamed(type, "time", "Duration"))) return false;
  return (isNumber(from) && isNumber(to)) || differInNameOnly(from, to) || areTextAndBytes(from, to);
}

/** The wanted value, for any bridge but a copy. */
export async function cross(draft: Draft, { kind, wanted }: Bridge, value: Operand): Promise<Code> {
  return kind === "convert"
    ? converted(await draft.type(wanted), value)
    : prefixed(kind === "address" ? "&" : "*", value);
}

export async function asserted(draft: Draft, value: Operand, type: GoType): Promise<Code> {
  return suffixed(value, `.(${await draft.type(type)})`);
}

export function riskOf(bridge: Bridge, isChecked: boolean): Pick<Fix, "safety" | "consequence"> {
  const consequence = consequenceOf(bridge, isChecked);
  return consequence ? { safety: "check", consequence } : { safety: "safe" };
}

function consequenceOf({ kind, held, wanted, element }: Bridge, isChecked: boolean): string | undefined {
  if (kind === "convert") return lossOf(held, wanted);
  if (kind !== "copy" || !held.elem || !wanted.elem) return undefined;
  if (element?.asserted && !isChecked) return `It panics on an element that is no ${quote(element.asserted)}.`;
  if (element?.asserted)
    return `With an element that is no ${quote(element.asserted)}, the whole ${wanted.kind} counts as missing.`;
  return lossOf(held.elem, wanted.elem) ?? "The result is a copy: writing to it leaves the original as it was.";
}

function lossOf(from: GoType, to: GoType): string | undefined {
  if (!isNumber(from) || !isNumber(to) || identical(from.underlying, to.underlying)) return undefined;
  if (from.kind === "float" && to.kind !== "float") return `Converting to ${quote(to)} drops any fraction.`;
  const [fromBits, toBits] = [from.bits ?? 64, to.bits ?? 64];
  const fits =
    from.kind === to.kind
      ? fromBits <= toBits
      : to.kind === "float"
        ? toBits === 64
        : to.kind === "int" && fromBits < toBits;
  return fits ? undefined : `A value that does not fit ${quote(to)} changes.`;
}
