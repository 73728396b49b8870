import * as z from "zod";
import type { GoObject } from "../checker/facts.ts";
import type { GoType } from "../checker/go-type.ts";
import type { Program } from "../checker/program.ts";
import * as schema from "../checker/schemas.ts";
import type { Span } from "../syntax/span.ts";

// The checker's `holders` package says what each of these fields means.

const contents = z.object({
  stores: schema.list(z.object({ type: schema.type, at: schema.span })),
  open: z.boolean(),
  passed: z.boolean(),
  decoder: schema.span.optional(),
});

const aliasSet = z.object({
  declarations: schema.list(schema.span),
  addresses: schema.list(schema.span),
  dereferences: schema.list(schema.span),
  needed: z.boolean(),
});

export type Contents = z.infer<typeof contents>;
type AliasSet = z.infer<typeof aliasSet>;

/** What an expression of an interface type can be seen to hold. */
export function contentsOf(program: Program, at: Span): Promise<Contents> {
  return program.ask("stored", { at }, contents);
}

/** The places that pass a pointer to an interface to or from an expression. */
export function aliasSetOf(program: Program, at: Span, pointer: GoType): Promise<AliasSet> {
  return program.ask("aliasSet", { at, type: pointer.id }, aliasSet);
}

/** The field or method that a selector at this place would find on a value of the type. */
export function memberOf(program: Program, type: GoType, name: string, at: Span): Promise<GoObject | undefined> {
  return program.ask("member", { at, type: type.id, name }, schema.object.optional());
}

/** The types, of this package or the interface's, that implement it and have a field or method of this name. */
export function implementationsWith(program: Program, type: GoType, name: string, at: Span): Promise<GoType[]> {
  return program.ask("implementationsWith", { at, type: type.id, name }, schema.list(schema.type));
}

export function isComparable(program: Program, type: GoType): Promise<boolean> {
  return program.ask("comparable", { type: type.id }, z.boolean());
}
