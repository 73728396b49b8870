import * as z from "zod";
import type { Span } from "../syntax/span.ts";
import type { GoType } from "./go-type.ts";
import type { Program } from "./program.ts";
import { list, type } from "./schemas.ts";
import { seenFrom } from "./type-table.ts";

// The answers of the checker's `model` package, whose types say what each field means.

const effect = z.enum(["reads", "writes", "keeps", "unknown"]);

const facts = z.object({
  neverReturns: z.boolean(),
  pure: z.boolean(),
  observes: z.boolean(),
  neverNil: z.boolean(),
  makesError: z.boolean(),
  wraps: z.boolean(),
  prints: z.boolean(),
  encodes: z.boolean(),
  decodes: z.boolean(),
  formatted: z.boolean(),
  receiver: effect,
  params: list(effect),
});

export type LibraryFunction = z.infer<typeof facts>;

/** What the function that a call names is known to do. Of any other callee nothing is known. */
export function libraryFunction(program: Program, callee: Span): Promise<LibraryFunction> {
  return program.ask("libraryFunction", { at: callee }, facts);
}

/** What its name and signature suggest, such as that a `Debugf` prints. This never shows that a fix is safe. */
export function byConvention(program: Program, callee: Span): Promise<LibraryFunction> {
  return program.ask("libraryFunction", { at: callee, guess: true }, facts);
}

/** The part of a type that goes wrong in a copy, such as a `sync.Mutex`. */
export function uncopyablePart(program: Program, whole: GoType): Promise<GoType | undefined> {
  return program.ask("uncopyablePart", { type: whole.id, at: seenFrom(whole) }, type.optional());
}
