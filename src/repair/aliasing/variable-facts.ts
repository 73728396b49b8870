import { Program } from "../../checker/program.ts";
import { asCall, callAround, unaryOperand, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import {
  alwaysReaches,
  escapesOf,
  isKnownNotNil,
  isPointeeWrittenBetween,
  isWrittenBetween,
  usageOfVariable,
  type Answer,
} from "../../semantic/local-flow.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import {
  isAddressed,
  isDereferenced,
  isWrittenThrough,
  oppositeOf,
  writerOf,
  type Variable,
} from "../../semantic/variables.ts";
import { handoverAt } from "../convert/handover.ts";
import type { Tally } from "../convert/use-tally.ts";

/** What would tell a variable that is a copy from one that points to its original. */
export interface VariableFacts {
  context: RuleContext;
  variable: Variable;
  tally: Tally;
  /** Whether it is defined as the pointer, and used as the value. Otherwise it is the reverse. */
  isPointer: boolean;
  /** What it is given that other code can reach too: a place, or a pointer. A literal is neither. */
  originals: Original[];
  /** Where its value is changed, by this function or by a callee. */
  edits: Node[];
  /** Whether a pointer to its value may outlast the function or be told from another. */
  escapes: boolean;
  /** Whether an original changes before the variable's last use. */
  isOutdated: Answer;
  /** Whether a pointer that may be nil is tested, or followed only on some condition. */
  dependsOnNil: boolean;
}

export interface Original {
  node: Node;
  isPointer: boolean;
}

export async function factsOfVariable(
  context: RuleContext,
  variable: Variable,
  tally: Tally,
  isPointer: boolean,
): Promise<VariableFacts> {
  const { program } = context;
  const { needNewType } = tally;
  const repointings = isPointer ? [] : needNewType.filter(writerOf).map(oppositeOf);
  const sources = [variable.value, ...repointings].filter((source) => source !== undefined);
  const originals = (
    await Promise.all(sources.map((source) => originalOf(program, source, isPointer || source !== variable.value)))
  ).flat();

  // The checker takes a use for what it says, and these mean something else.
  const usage = await usageOfVariable(program, variable.name);
  const isSound = (place: Node): boolean => !needNewType.some((use) => isPlaceOf(use, place));
  const edits = [...usage.writes.filter(isSound), ...needNewType.filter(isPointer ? writerOf : isWrittenThrough)];
  let escapes = escapesOf(usage).some(isSound);
  for (const site of pointersWanted(needNewType, isPointer)) {
    const handover = await handoverAt({ context, site, place: await program.wanted(site) });
    if (handover.writes) edits.push(site);
    escapes ||= handover.escapes;
  }
  const isOutdated = await outdated(program, variable, originals[0]);
  const dependsOnNil = isPointer && (await mayBeNil(program, variable));
  return { context, variable, tally, isPointer, originals, edits, escapes, isOutdated, dependsOnNil };
}

async function originalOf(program: Program, source: Node, isPointer: boolean): Promise<Original[]> {
  const place = isPointer ? unaryOperand(source, "&") : source;
  const node = unparenthesized(place ?? source);
  if (!place) return asCall(node)?.callee.text === "new" ? [] : [{ node, isPointer }];
  return (await program.expression(node))?.mode === "variable" ? [{ node, isPointer: false }] : [];
}

function isPlaceOf(use: Node, place: Node): boolean {
  const whole = isAddressed(use) ? (withParentheses(use).parent ?? use) : use;
  return [whole, oppositeOf(whole), callAround(whole)?.node, whole.parent].includes(place);
}

/** The expressions that are a pointer to the value once the function is repaired. */
function pointersWanted(uses: Node[], isPointer: boolean): Node[] {
  if (isPointer) return uses.filter(isAddressed).flatMap((use) => withParentheses(use).parent ?? []);
  return uses.filter((use) => !writerOf(use) && !isDereferenced(use) && !comparedWithNil(use));
}

async function outdated(program: Program, { name, uses }: Variable, original?: Original): Promise<Answer> {
  if (!original) return "no";
  const { node, isPointer } = original;
  const answers = await Promise.all(
    uses.map((use) =>
      isPointer
        ? isPointeeWrittenBetween(program, asCall(node) ? name : node, name, use)
        : isWrittenBetween(program, node, name, use),
    ),
  );
  return (["yes", "unknown"] as const).find((answer) => answers.includes(answer)) ?? "no";
}

async function mayBeNil(program: Program, { value, uses }: Variable): Promise<boolean> {
  const [first] = uses;
  if (!value || !first || (await isKnownNotNil(program, value))) return false;
  return uses.some(comparedWithNil) || !(await alwaysReaches(program, value, first));
}
