import * as z from "zod";
import { orderEdits, type Edit } from "../syntax/edits.ts";
import type { Span } from "../syntax/span.ts";
import type { CompileError } from "./facts.ts";
import type { Program } from "./program.ts";
import { compileError, list, span } from "./schemas.ts";

// What the pipeline asks of a program. Rules have no need of these.

const packageSummary = z.object({
  importPath: z.string(),
  dir: z.string(),
  buildable: z.boolean(),
  cgoFailure: z.string().optional(),
  needsCgo: z.boolean(),
});

const checked = z.object({
  errors: list(compileError),
  packages: list(packageSummary),
  /** Go's words for each package or dependency that could not be loaded. */
  unavailable: list(z.string()),
  /** The directories under review that need one of those. */
  unavailableFor: list(z.string()),
  /** The import paths of the packages outside the standard library that have assembly files. */
  assembled: list(z.string()),
});

const outcome = z.object({
  gone: list(compileError),
  come: list(z.object({ at: span, message: z.string(), wasHidden: z.boolean() })),
  /** For each further target, whether the edits can do something else there. */
  differsOn: list(z.boolean()),
});

const dependency = z.object({ name: z.string(), package: z.string(), at: span });

const declarationName = z.object({ package: z.string(), name: z.string() });

const gaps = z.object({ exhausted: list(span), faults: list(z.object({ at: span, message: z.string() })) });

/** Some directories on a target beside the host. */
export interface FurtherTarget {
  env: Record<string, string>;
  tags: string[];
  dirs: string[];
}

export type DeclarationName = z.infer<typeof declarationName>;
export type Checked = z.infer<typeof checked>;
export type PackageSummary = z.infer<typeof packageSummary>;
export type Dependency = z.infer<typeof dependency>;

/** Type-checks the packages under review. */
export function check(program: Program): Promise<Checked> {
  return program.ask("check", {}, checked);
}

/** Adds the types that were given and wanted. */
export async function withTypes(program: Program, error: CompileError): Promise<CompileError> {
  const [expression, wanted] = await Promise.all([program.expression(error.at), program.wanted(error.at)]);
  return { ...error, given: expression?.type.kind === "invalid" ? undefined : expression?.type, wanted };
}

/** Which errors go and which come with these edits. `final` edits are about to be loaded, so their check is kept. */
export function tryEdits(
  program: Program,
  edits: readonly Edit[],
  final: boolean,
  further: readonly FurtherTarget[] = [],
): Promise<z.infer<typeof outcome>> {
  return program.ask("try", { edits: orderEdits(edits), final, further: further.map(targetOf) }, outcome);
}

/** For each further target, whether what the host has under review can check otherwise there. */
export function differsOn(host: Program, further: readonly FurtherTarget[]): Promise<boolean[]> {
  return host.ask("differsOn", { further: further.map(targetOf) }, list(z.boolean()));
}

function targetOf({ env, tags, dirs }: FurtherTarget): FurtherTarget {
  return { env, tags, dirs };
}

/** Whether the change is known to alter only bodies. */
export function declaresAlike(program: Program): Promise<boolean> {
  return program.ask("declaresAlike", {}, z.boolean());
}

/** Whether the change is known to have no bearing on the packages of other modules. */
export function isSelfContained(program: Program): Promise<boolean> {
  return program.ask("isSelfContained", {}, z.boolean());
}

/** The declarations that flow analysis starts from. */
export function flowRoots(program: Program): Promise<DeclarationName[]> {
  return program.ask("flowRoots", {}, list(declarationName));
}

/** Names each declaration that flow is analysed from, together with the repository's code that it uses on this target. */
export function flowVariants(program: Program): Promise<string[]> {
  return program.ask("flowVariants", {}, list(z.string()));
}

/** The searches that used up their budget, and the functions that the analysis failed on though they compile. */
export function flowGaps(program: Program): Promise<z.infer<typeof gaps>> {
  return program.ask("flowGaps", {}, gaps);
}

/** Every `go:generate` line in the loaded directories of the repository. */
export function generateLines(program: Program): Promise<{ at: Span; message: string }[]> {
  return program.ask("generateLines", {}, list(z.object({ at: span, message: z.string() })));
}

/** The declarations that decide whether the statement at a place compiles, the nearest first. */
export function dependenciesOf(program: Program, at: Span): Promise<Dependency[]> {
  return program.ask("dependencies", { at }, list(dependency));
}

/** Frees the memory of the flow analysis. What is asked for later is built again. */
export async function forgetFlow(program: Program): Promise<void> {
  await program.ask("forgetFlow", {}, z.boolean());
}
