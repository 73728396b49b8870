import { identical, isNamed, type GoType } from "../checker/go-type.ts";

export function isInteger({ kind }: GoType): boolean {
  return kind === "int" || kind === "uint";
}

export function isNumber(type: GoType): boolean {
  return isInteger(type) || type.kind === "float";
}

export function isBasic(type: GoType): boolean {
  return type.basic !== undefined && type.kind !== "nil" && type.kind !== "unsafePointer";
}

export function isDuration(type: GoType): boolean {
  return isNamed(type, "time", "Duration");
}

/** Whether the type's name carries a meaning. C's number types and type parameters only stand for plain ones. */
export function isDefined({ named, kind }: GoType): boolean {
  return named !== undefined && kind !== "typeParam" && !named.name.startsWith("_Ctype_");
}

/** Two defined types, such as two units or two kinds of id, between which a conversion would keep the wrong value. */
export function areRivals(a: GoType, b: GoType): boolean {
  return isDefined(a) && isDefined(b) && !identical(a, b);
}

/** Whether it is a slice of `byte` or of `rune`, which converts to and from a string. */
export function isText({ kind, elem }: GoType): boolean {
  return kind === "slice" && (elem?.identity === "uint8" || (elem?.identity === "int32" && elem.basic === "rune"));
}

/** The type behind any pointers. */
export function pointee(type: GoType): GoType {
  return type.kind === "pointer" && type.elem ? pointee(type.elem) : type;
}

export function pointsTo(pointer: GoType, type: GoType): boolean {
  return pointer.kind === "pointer" && identical(pointer.elem, type);
}

/** What a function without parameters returns, if that is one value. */
export function soleResult({ kind, params = [], results = [] }: GoType): GoType | undefined {
  return kind === "func" && params.length === 0 && results.length === 1 ? results[0]?.type : undefined;
}
