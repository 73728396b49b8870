import * as z from "zod";
import type { Program } from "../../checker/program.ts";
import { list, span } from "../../checker/schemas.ts";
import type { Span } from "../../syntax/span.ts";

// The answers of the checker's `receivers` and `sinks` packages, whose types say what each field means.

const method = z.object({ at: span, name: z.string(), type: z.string() });

const write = z.object({
  at: span,
  part: z.string(),
  locks: z.boolean(),
  isCache: z.boolean(),
  callee: z.string().optional(),
  origin: span.optional(),
});

const loss = z.object({ method, writes: z.tuple([write], write) });

const place = z.object({
  at: span,
  kind: z.enum([
    "shared",
    "local",
    "literal",
    "mapElement",
    "unaddressable",
    "receiverCopy",
    "parameterCopy",
    "rangeCopy",
    "localCopy",
  ]),
  variable: z.string().optional(),
  declaration: span.optional(),
  readLater: z.enum(["whole", "part", "never"]).optional(),
  assignedLater: z.boolean(),
});

const lostCopy = z.object({
  variable: span,
  ranged: place.optional(),
  writes: z.tuple([write], write),
  isWorkedOn: z.boolean(),
});

const arrival = z.object({
  value: place,
  sink: z.string(),
  sinkAt: span,
  wrapper: z.string().optional(),
  escapes: z.boolean(),
});

const miss = z.object({ method, part: z.string(), inMap: z.boolean() });

const skip = arrival.extend({ misses: z.tuple([miss], miss), prints: z.boolean(), addressHelps: z.boolean() });

const badTarget = arrival.extend({ isNil: z.boolean() });

const effects = z.object({
  changes: list(write),
  leaks: list(span),
  isBuilder: z.boolean(),
  needsPointer: z.boolean(),
  mayTakeNil: z.boolean(),
});

const conversion = z.object({
  value: place,
  required: z.boolean(),
  compared: z.boolean(),
  probe: span.optional(),
  unseen: z.boolean(),
});

const uses = z.object({
  calls: list(z.object({ at: span, operand: place.optional() })),
  conversions: list(conversion),
  assertions: list(z.object({ at: span, required: z.boolean() })),
  demands: list(span),
  skips: list(skip),
  isHook: z.boolean(),
  widens: z.boolean(),
});

export type Method = z.infer<typeof method>;
export type Write = z.infer<typeof write>;
export type Loss = z.infer<typeof loss>;
export type LostCopy = z.infer<typeof lostCopy>;
export type Place = z.infer<typeof place>;
export type Arrival = z.infer<typeof arrival>;
export type Skip = z.infer<typeof skip>;
export type BadTarget = z.infer<typeof badTarget>;
export type ReceiverEffects = z.infer<typeof effects>;
export type Conversion = z.infer<typeof conversion>;
export type Uses = z.infer<typeof uses>;

export function lostWrites(program: Program): Promise<Loss[]> {
  return program.ask("lostWrites", {}, list(loss));
}

export function lostCopies(program: Program): Promise<LostCopy[]> {
  return program.ask("lostCopies", {}, list(lostCopy));
}

export function reassignedReceivers(program: Program): Promise<Loss[]> {
  return program.ask("reassignedReceivers", {}, list(loss));
}

export function skippedMethods(program: Program): Promise<Skip[]> {
  return program.ask("skippedMethods", {}, list(skip));
}

export function badDecodeTargets(program: Program): Promise<BadTarget[]> {
  return program.ask("badDecodeTargets", {}, list(badTarget));
}

/** Nothing if the method's body does not compile. */
export function receiverEffects(program: Program, methodName: Span): Promise<ReceiverEffects | undefined> {
  return program.ask("receiverEffects", { at: methodName }, effects.optional());
}

/** Nothing if the method's file has a syntax error. */
export function usesOf(program: Program, methodName: Span): Promise<Uses | undefined> {
  return program.ask("valueMethodUses", { at: methodName }, uses.optional());
}
