import * as z from "zod";
import type { Program } from "../../checker/program.ts";
import { list, span, type } from "../../checker/schemas.ts";

// The checker's package `typeflow` says what each field means.

export const value = z.object({
  type,
  at: span,
  package: z.string(),
  exact: z.boolean(),
  untyped: z.boolean(),
  handled: z.boolean(),
  assertedElsewhere: z.boolean(),
  needsPointer: z.boolean(),
  presumed: z.boolean(),
  certain: z.boolean(),
  indirect: z.boolean(),
  unasked: z.boolean(),
  misfit: z.boolean(),
  mayBeNil: z.boolean(),
});

const decode = z.object({ at: span, keepsNumbers: z.boolean() });

const flow = z.object({
  at: span,
  asked: type,
  checked: z.boolean(),
  unwraps: z.boolean(),
  matched: z.boolean(),
  values: list(value),
  decodes: list(decode),
  reach: z.enum(["closed", "open", "foreign", "lost"]),
  mergesCallers: z.boolean(),
  keyed: z.boolean(),
  alternatives: list(type),
  conditional: z.boolean(),
  inspected: z.boolean(),
  defaulted: z.boolean(),
  accessor: z.boolean(),
  case: list(z.object({ type, at: span })),
  neverBoxed: z.boolean(),
  void: z.enum(["empty", "private"]).optional(),
});

/** A value that is put into an interface. */
export type Value = z.infer<typeof value>;

/** An assertion, case or `errors.As` call that something of another type than the asked one visibly reaches. */
export type AssertionFlow = z.infer<typeof flow>;

export function assertionFlows(program: Program): Promise<AssertionFlow[]> {
  return program.ask("assertionFlows", {}, list(flow));
}
