import { isError } from "../../checker/go-type.ts";
import { asCall, FUNCTIONS, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import type { TypedNil } from "./facts.ts";
import { resultsOf, returnOf, returnsIn } from "./syntax.ts";

const CASES = ["expression_case", "type_case", "communication_case", "default_case"];

/** What it stands for when the pointer is nil. A plain `nil` in its place says that nothing failed. */
export type MeaningOfNil = "absence" | "failure" | "unknown";

export function meaningOfNil(found: TypedNil): MeaningOfNil {
  const { node, wanted, source, comparison, afterError } = found;
  const fn = node.closest(...FUNCTIONS);
  if (!fn || !isError(wanted)) return "absence";
  if (isOnFailurePath(found, fn)) return "failure";
  // A function that goes on to test the error expects it to be nil at times.
  if (comparison && contains(fn, comparison.at) && !returnOf(node)) return "absence";
  const isOtherExit = returnOf(node) && source.kind !== "variable" && successesIn(fn, found).length > 0;
  return afterError || branchAround(node) || isOtherExit ? "unknown" : "absence";
}

function isOnFailurePath(found: TypedNil, fn: Node): boolean {
  const { node, result, afterError, source } = found;
  const statement = returnOf(node);
  if (!statement || result !== undefined) return false;
  if (afterError) return true;

  const successes = successesIn(fn, found);
  const givesNothing = (exit: Node): boolean => resultsOf(exit).toSpliced(positionOf(found), 1).every(isPlaceholder);
  if (givesNothing(statement) && !successes.every(givesNothing)) return true;
  const branch = branchAround(node);
  // A switch that hands each case to its own validator leaves success to them.
  const delegates = CASES.includes(branch?.type ?? "") && asCall(node) !== undefined && source.kind !== "field";
  return branch !== undefined && !delegates && successes.some((success) => !contains(branch, success));
}

function positionOf({ node, result }: TypedNil): number {
  const statement = returnOf(node);
  return result ?? (statement ? resultsOf(statement).indexOf(withParentheses(node)) : -1);
}

/** The function's returns that have a plain `nil` for this error. */
function successesIn(fn: Node, found: TypedNil): Node[] {
  return returnsIn(fn).filter((exit) => resultsOf(exit)[positionOf(found)]?.type === "nil");
}

/** The innermost arm of an `if`, `switch` or `select` that a node stands in. */
function branchAround(node: Node): Node | undefined {
  for (let arm = node.parent; arm && !FUNCTIONS.includes(arm.type); arm = arm.parent)
    if (CASES.includes(arm.type) || (arm.type === "block" && arm.parent?.type === "if_statement")) return arm;
  return undefined;
}

/** Whether a result only fills its place beside an error: `nil`, `0`, `-1`, `""`, `T{}`. */
function isPlaceholder(result: Node): boolean {
  const node = unparenthesized(result);
  if (node.type === "composite_literal") return node.field("body")?.children.length === 0;
  return /^(nil|false|0|0\.0|-1|""|``|zero|\*new\(.*\))$/.test(node.text);
}
