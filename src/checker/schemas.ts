import * as z from "zod";
import { MODES, OBJECT_KINDS, PLACES } from "./facts.ts";
import type { GoType } from "./go-type.ts";
import { isLinkedType } from "./type-table.ts";

// The shapes of the checker's answers. The connection has dropped every `null`, so an empty Go slice is absent.

export function list<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.array(item).default([]);
}

export const span = z.object({ path: z.string(), start: z.int(), end: z.int() });

/** The connection has already replaced the handle with the type. */
export const type = z.custom<GoType>(isLinkedType, "expected a type handle");

export const object = z.object({
  name: z.string(),
  kind: z.enum(OBJECT_KINDS),
  package: z.string(),
  type,
  exported: z.boolean(),
  declaration: span.optional(),
  receiver: type.optional(),
  typeParams: list(type),
});

export const field = object.extend({ embedded: z.boolean(), tag: z.string() });

export const expression = z.object({
  type,
  mode: z.enum(MODES),
  constant: z.string().optional(),
  object: object.optional(),
});

export const wanted = z.object({
  type,
  place: z.enum(PLACES),
  name: z.string().optional(),
  owner: z.string().optional(),
  index: z.int(),
  variadic: z.boolean(),
  declaration: span.optional(),
});

export const compileError = z.object({
  code: z.string(),
  at: span,
  message: z.string(),
  related: list(z.object({ at: span, message: z.string() })),
});

export const relation = z.object({ assignable: z.boolean(), convertible: z.boolean() });

export const missingMethod = z.object({
  wanted: object,
  given: object.optional(),
  reason: z.enum(["missing", "signature", "pointerReceiver"]),
});

export const term = z.object({ type, tilde: z.boolean() });

export const spelling = z.object({
  text: z.string(),
  imports: list(z.object({ path: z.string(), name: z.string() })),
  hidden: list(z.string()),
});

export const fileFacts = z.object({ package: z.string(), goVersion: z.int() });
