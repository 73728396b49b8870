import * as z from "zod";
import type { Program } from "../../checker/program.ts";
import { list, span, type } from "../../checker/schemas.ts";
import { value } from "./flows.ts";

// The checker's package `typeflow` says what each field means.

const wrapped = z.object({ at: span, asked: type, checked: z.boolean(), values: list(value), wrappers: list(span) });

/** A plain assertion or case that asks for an error which only ever arrives inside another. */
export type WrappedError = z.infer<typeof wrapped>;

export function wrappedErrors(program: Program): Promise<WrappedError[]> {
  return program.ask("wrappedErrors", {}, list(wrapped));
}

const catchAll = z.object({ at: span, asked: type });

/** A case, checked assertion or `errors.As` target whose type every error has. */
export type CatchAll = z.infer<typeof catchAll>;

export function catchAllErrors(program: Program): Promise<CatchAll[]> {
  return program.ask("catchAllErrors", {}, list(catchAll));
}
