import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isBasic, isDefined, isText, pointee, isNumber } from "../../semantic/kinds.ts";
import { lossOf } from "../../semantic/number-range.ts";
import { oppositeOf, writerOf } from "../../semantic/variables.ts";
import type { Candidate, Diagnosis, Note } from "../../fix/diagnosis.ts";
import { cautioned } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { proposeInPlace } from "../convert/in-place.ts";
import { mismatchesOf, type Mismatch } from "../convert/mismatch.ts";
import { asksForAddress, findRoutes, proposeRoutes } from "../convert/search.ts";
import { valueAt } from "../convert/step.ts";
import { besideChange } from "./changed-definition.ts";
import { judgeSources, type Verdict } from "./definition.ts";
import { atEveryUse } from "./every-use.ts";

const IDENTITY_OR_VALUE = "Pointers are equal if they lead to one variable, and values if their contents are.";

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
  const found = (await reading.instead?.(mismatch)) ?? (await candidatesFor(mismatches));
  const choices = comparesIdentityOrValue(mismatches) ? found.map((one) => cautioned(one, IDENTITY_OR_VALUE)) : found;
  const candidates = await besideChange(context, operandsAround(mismatch), choices);
  const explanation = await reading.explain(mismatch, candidates);
  return { at: mismatch.node, message: mismatch.message, explanation, related: notesOn(mismatch), candidates };
}

/** Whether a pointer is compared with a value, and either could be made like the other. */
function comparesIdentityOrValue(mismatches: Mismatch[]): boolean {
  return mismatches.length > 1 && mismatches.some(({ value }) => value.type.kind === "pointer");
}

/** The expression and what it has to agree with. */
function operandsAround({ node, clash, goal }: Mismatch): Node[] {
  if (clash) return [clash.left.node, clash.right.node];
  const target = goal.place?.place === "assignment" ? oppositeOf(node) : undefined;
  return target ? [node, target] : [node];
}

/** The fixes at the expression and at the definitions of its variables, best first. */
async function candidatesFor(mismatches: Mismatch[]): Promise<Candidate[]> {
  const local: Candidate[] = [];
  const verdicts: Verdict[] = [];
  for (const mismatch of mismatches) {
    const { node, value } = mismatch;
    local.push(...(await convertSwitched(mismatch)));
    if (!writerOf(node) || value.type.kind === "pointer") local.push(...(await proposeInPlace(mismatch)));
    for (const [source, type] of await otherTypings(mismatch))
      verdicts.push(...(await judgeSources(mismatch.goal.context, source, type)));
  }
  const context = mismatches[0]?.goal.context;
  return ranked(verdicts, [...(context ? await atEveryUse(context, verdicts) : []), ...local]);
}

/** The expressions that could have had another type from the start, each with the type that ends the mismatch. */
async function otherTypings({ node, value, goal }: Mismatch): Promise<[Node, GoType][]> {
  const {
    context: { program },
    type,
    place,
  } = goal;
  const isPointer = value.type.kind === "pointer";
  if (type.kind === "unsafePointer" && value.addressable && !isPointer)
    return [[node, await program.pointerTo(value.type)]];
  // These places take many types, so a pointer only has to go.
  if (place?.place === "conversion" || (place?.place === "index" && isPointer))
    return isPointer && !asksForAddress(value, goal) ? [[node, pointee(value.type)]] : [];

  const typings: [Node, GoType][] = [[node, type]];
  const pointed = unaryOperand(node, "&");
  if (pointed && type.kind === "pointer" && type.elem) typings.unshift([pointed, type.elem]);
  // `append(bytes, text...)` takes a string as well.
  const text = place?.owner === "append" && isText(type) ? await program.evaluate('string("")', node) : undefined;
  if (text) typings.push([node, text.type]);
  const switched = place?.place === "case" ? node.closest("expression_switch_statement")?.field("value") : undefined;
  const target = place?.place === "assignment" ? oppositeOf(node) : switched;
  return target && !value.type.untyped ? [...typings, [target, value.type]] : typings;
}

/** Where the cases of a `switch` are of a defined type, it is the plain value that lacks a conversion. */
async function convertSwitched({ node, value, goal: { context, place } }: Mismatch): Promise<Candidate[]> {
  const site = place?.place === "case" ? node.closest("expression_switch_statement")?.field("value") : undefined;
  const switched = site && isDefined(value.type) ? await valueAt(context, site) : undefined;
  if (!site || !switched || !isBasic(switched.type)) return [];
  const goal = { context, type: value.type, site };
  // A value that was cut to fit could match a case that it does not equal.
  const [from, to] = [switched.type, value.type];
  if (isNumber(from) && isNumber(to) && (await lossOf(context.program, from, to, site)) !== "nothing") return [];
  const candidates = await proposeRoutes(await findRoutes(switched, goal), goal);
  return candidates.filter(({ consequence }) => consequence === undefined);
}

/** The fixes at definitions, before or after those at the use. */
export function ranked(verdicts: Verdict[], local: Candidate[]): Candidate[] {
  const those = (preferred: boolean): Candidate[] =>
    verdicts.flatMap(({ candidate, isPreferred }) => (candidate && isPreferred === preferred ? [candidate] : []));
  const atUse = verdicts.some(({ rulesOutUse }) => rulesOutUse)
    ? []
    : local.map((candidate) => verdicts.reduce((fix, { cautionAtUse }) => cautioned(fix, cautionAtUse), candidate));
  return [...those(true), ...atUse, ...those(false)];
}

function notesOn({ goal: { place, context, site } }: Mismatch): Note[] {
  const { name, declaration } = place ?? {};
  const file = declaration && context.file(declaration.path);
  if (!name || !file || (file.path === site.path && file.position(declaration.start).line === site.line)) return [];
  return [{ at: declaration, message: `${quote(name)} is declared here` }];
}
