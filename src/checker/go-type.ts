import type { Span } from "../syntax/span.ts";

export const TYPE_KINDS = [
  "bool",
  "int",
  "uint",
  "float",
  "complex",
  "string",
  "nil",
  "unsafePointer",
  "pointer",
  "slice",
  "array",
  "map",
  "chan",
  "func",
  "struct",
  "interface",
  "typeParam",
  "tuple",
  "invalid",
] as const;

/** A Go type. Everything but `text` and `named` describes its underlying type. */
export interface GoType {
  /** The checker's handle. */
  id: number;
  /** Identical types have the same identity, across aliases and packages. */
  identity: string;
  /** For messages, with package names before foreign types. Use `Program.spell` for source. */
  text: string;
  kind: (typeof TYPE_KINDS)[number];
  underlying: GoType;
  /** The name of a basic underlying type, as it was written: `int64`, `rune`, `byte`. An untyped kind has its default's. */
  basic?: string;
  /** The width of a number on this target. */
  bits?: number;
  untyped: boolean;
  /** Set for a defined type or a type parameter, and for `error`, whose package is empty. */
  named?: { name: string; package: string; arguments: GoType[]; declaration?: Span };
  elem?: GoType;
  key?: GoType;
  length?: number;
  /** The one thing that a channel allows, if it does not allow both. */
  direction?: "send" | "receive";
  params?: Variable[];
  /** A function's results, or a tuple's members. */
  results?: Variable[];
  variadic?: boolean;
  /** Whether an interface has no methods and no constraints. */
  empty?: boolean;
}

export interface Variable {
  name: string;
  type: GoType;
}

export function isNamed(type: GoType | undefined, packagePath: string, name: string): boolean {
  return type?.named?.package === packagePath && type.named.name === name;
}

export function isError(type: GoType | undefined): boolean {
  return isNamed(type, "", "error");
}

export function identical(a: GoType | undefined, b: GoType | undefined): boolean {
  return a !== undefined && a.identity === b?.identity;
}
