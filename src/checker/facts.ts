import type { Span } from "../syntax/span.ts";
import type { GoType } from "./go-type.ts";

export interface CompileError {
  /** The name that go/types has for it, such as `IncompatibleAssign`; or `Syntax` or `ImportCycle`. */
  code: string;
  /** It is empty where the compiler gives only a point. */
  at: Span;
  /** The compiler's words. Show them; never read types out of them. */
  message: string;
  /** Places that the compiler points to; for an import cycle, each import on the way round. */
  related: { at: Span; message: string }[];
  /** The type of the expression at `at`, if that is one. */
  given?: GoType;
  /** What the place of that expression asks for, if it asks. */
  wanted?: Wanted;
}

export const PLACES = [
  "argument",
  "return",
  "assignment",
  "field",
  "element",
  "mapKey",
  "send",
  "conversion",
  "index",
  "condition",
  "case",
] as const;

export interface Wanted {
  /** For a variadic parameter, its element type, or the slice type if the argument is spread. */
  type: GoType;
  place: (typeof PLACES)[number];
  /** The parameter, result, field or variable that receives the value. */
  name?: string;
  /** The function that is called or returns, or the struct type that has the field. */
  owner?: string;
  /** The position among arguments or results, from 0. */
  index: number;
  variadic: boolean;
  /** Where `name` is declared. */
  declaration?: Span;
}

export const MODES = ["value", "variable", "mapIndex", "constant", "type", "builtin", "void"] as const;

export interface Expression {
  type: GoType;
  /** Only a `variable` is addressable. */
  mode: (typeof MODES)[number];
  /** A constant's exact value, as Go writes it. */
  constant?: string;
  /** What an identifier or selector names. */
  object?: GoObject;
}

export const OBJECT_KINDS = [
  "local",
  "param",
  "receiver",
  "result",
  "global",
  "field",
  "const",
  "type",
  "func",
  "method",
  "package",
  "builtin",
  "nil",
  "label",
] as const;

export interface GoObject {
  name: string;
  kind: (typeof OBJECT_KINDS)[number];
  /** The import path of its package, or of the one that it imports. Empty for what Go predeclares. */
  package: string;
  type: GoType;
  exported: boolean;
  /** Its name where it is declared. */
  declaration?: Span;
  /** A method's declared receiver type. */
  receiver?: GoType;
  /** The type parameters of a generic function, method or type. */
  typeParams: GoType[];
}

export interface Field extends GoObject {
  embedded: boolean;
  tag: string;
}

export interface Relation {
  assignable: boolean;
  convertible: boolean;
}

export interface MissingMethod {
  wanted: GoObject;
  /** The type's method or field of that name, if it has one. */
  given?: GoObject;
  reason: "missing" | "signature" | "pointerReceiver";
}

/** One alternative of a type parameter's constraint. */
export interface Term {
  type: GoType;
  tilde: boolean;
}

export interface Import {
  path: string;
  /** The name that the package declares. */
  name: string;
}

export interface Spelling {
  text: string;
  /** Imports that the file lacks for this text. */
  imports: Import[];
  /** Names in the text that mean something else at this place. The text is of no use while there are any. */
  hidden: string[];
}

export interface FileFacts {
  /** The import path of its package. */
  package: string;
  /** The minor number of its language version: 26 for Go 1.26. */
  goVersion: number;
}
