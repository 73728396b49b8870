import type { CompileError } from "../../../checker/facts.ts";
import { quote } from "../../fixing/quote.ts";
import type { Candidate, Diagnosis, Note, RuleContext } from "../../rule.ts";
import { findRoutes, proposeRoutes } from "../steps/search.ts";
import { retype, type Retyping } from "./definition.ts";
import { mismatchesOf, type Mismatch } from "./mismatch.ts";
import { oppositeOf } from "./variables.ts";

/** What a rule adds to the search that all value mismatches share. */
export interface Reading {
  /** Whether the mismatch is of this rule's kind. */
  covers(mismatch: Mismatch): Promise<boolean> | boolean;
  explain(mismatch: Mismatch, candidates: Candidate[]): Promise<string> | string;
  /** Replaces the search, where the rule knows a better fix than one to the expression alone. */
  instead?(mismatch: Mismatch): Promise<Candidate[] | undefined>;
}

export async function diagnoseMismatch(
  error: CompileError,
  context: RuleContext,
  reading: Reading,
): Promise<Diagnosis | undefined> {
  const mismatches = await mismatchesOf(error, context);
  const covered = await Promise.all(mismatches.map(async (mismatch) => reading.covers(mismatch)));
  const mismatch = mismatches.find((_, index) => covered[index]);
  if (!mismatch) return undefined;
  const candidates = (await reading.instead?.(mismatch)) ?? (await candidatesFor(mismatches));
  const explanation = await reading.explain(mismatch, candidates);
  return { at: mismatch.node, message: mismatch.message, explanation, related: notesOn(mismatch), candidates };
}

/** The fixes at the expression and at the definitions of its variables, best first. */
export async function candidatesFor(mismatches: Mismatch[]): Promise<Candidate[]> {
  const local: Candidate[] = [];
  const retypings: Retyping[] = [];
  for (const { node, value, goal } of mismatches) {
    const { context, type, place } = goal;
    local.push(...(await proposeRoutes(await findRoutes(value, goal), goal)));
    if (place?.place === "conversion") continue;
    retypings.push(...(await retype(context, node, type)));
    const target = place?.place === "assignment" ? oppositeOf(node) : undefined;
    if (target && !value.type.untyped) retypings.push(...(await retype(context, target, value.type)));
  }
  return ranked(retypings, local);
}

export function ranked(retypings: Retyping[], local: Candidate[]): Candidate[] {
  const those = (preferred: boolean): Candidate[] =>
    retypings.filter(({ isPreferred }) => isPreferred === preferred).map(({ candidate }) => candidate);
  return [...those(true), ...local, ...those(false)];
}

function notesOn({ goal: { place, context, site } }: Mismatch): Note[] {
  const { name, declaration } = place ?? {};
  const file = declaration && context.file(declaration.path);
  if (!name || !file || (file.path === site.path && file.position(declaration.start).line === site.line)) return [];
  return [{ at: declaration, message: `${quote(name)} is declared here` }];
}
