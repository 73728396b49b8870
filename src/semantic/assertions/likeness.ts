import { isNumber } from "../kinds.ts";
import { identical, type GoType } from "../../checker/go-type.ts";

/** Whether one is `T` and the other `*T`. */
export function areForms(a: GoType, b: GoType): boolean {
  return pointsTo(a, b) || pointsTo(b, a);
}

export function pointsTo(pointer: GoType, value: GoType): boolean {
  return pointer.kind === "pointer" && !pointer.named && identical(pointer.elem, value);
}

/** Whether two types, or those that they point to, come from two packages and read the same. */
export function areNamesakes(a: GoType, b: GoType): boolean {
  const [first, second] = [a.named ? a : a.elem, b.named ? b : b.elem];
  return first?.named !== undefined && first.text === second?.text && first.named.package !== second.named?.package;
}

/** Whether one is a defined type and the other what it is defined as. */
export function differInNameOnly(a: GoType, b: GoType): boolean {
  return identical(a.underlying, b.underlying) && !(a.named && b.named);
}

export function areTextAndBytes(a: GoType, b: GoType): boolean {
  const isBytes = ({ kind, elem }: GoType): boolean => kind === "slice" && elem?.kind === "uint" && elem.bits === 8;
  return (a.kind === "string" && isBytes(b)) || (b.kind === "string" && isBytes(a));
}

/** Whether both are slices, or maps with the same keys. */
export function areCollections(a: GoType, b: GoType): boolean {
  return a.kind === b.kind && (a.kind === "slice" || (a.kind === "map" && identical(a.key, b.key)));
}

/** Whether people take one of these types for the other, so that finding one in the other's place is no accident. */
export function areConfusable(a: GoType, b: GoType): boolean {
  if (a.kind === "interface" || b.kind === "interface") return false;
  if (areForms(a, b) || areNamesakes(a, b) || differInNameOnly(a, b) || areTextAndBytes(a, b)) return true;
  if (a.named && b.named) return false;
  if (!areCollections(a, b) || !a.elem || !b.elem) return isNumber(a) && isNumber(b);
  return a.elem.kind === "interface" || b.elem.kind === "interface" || areConfusable(a.elem, b.elem);
}
