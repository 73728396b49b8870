import { isError } from "../../checker/go-type.ts";
import { byConvention } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { variablesInScope } from "../../semantic/in-scope.ts";
import { conditionsAt, isKnownNotNil, nilnessOf } from "../../semantic/local-flow.ts";
import { comparedWithNil, isNeverNil } from "../../semantic/nil-comparison.ts";
import { asCall, FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";

/** What local flow shows of an exit that names no error. */
export type Outcome =
  /** It is the function's own end, and every error in scope is nil. */
  | { kind: "success" }
  /** `error` is not nil. Under a further test, such as for `io.EOF`, that may no longer count as a failure. */
  | { kind: "failure"; error: Node; isTestedFurther: boolean }
  /** Nothing has ruled out that `error` holds a failure. */
  | { kind: "unchecked"; error: Node }
  | { kind: "unknown" };

/** The consequence of a `nil` error on any exit but a success. */
export const TAKEN_FOR_SUCCESS = "Callers take this exit for a success.";

export async function outcomeAt(program: Program, exit: Node): Promise<Outcome> {
  const conditions = await conditionsAt(program, exit);
  for (const [index, { test }] of conditions.entries()) {
    const error = comparedWithNil(test);
    if (!error || !isError((await program.expression(error))?.type) || !(await isKnownNotNil(program, error, exit)))
      continue;
    const branches = conditions.slice(0, index).map((later) => branchOf(later.test));
    const isTestedFurther = branches.some((branch) => branch && branch !== branchOf(test) && contains(branch, exit));
    return { kind: "failure", error, isTestedFurther };
  }

  let isOpen = !FUNCTIONS.includes(exit.parent?.parent?.parent?.type ?? "");
  const owner = exit.closest(...FUNCTIONS);
  for (const { type, kind, declaration } of (await variablesInScope(program, exit)).toReversed()) {
    if (!isError(type) || !declaration || !owner || !contains(owner, declaration)) continue;
    const error = exit.file.nodeAt(declaration);
    const { state } = await nilnessOf(program, error, exit);
    if (state === "notNil") return { kind: "failure", error, isTestedFurther: false };
    if (state !== "nil" && kind !== "param") return { kind: "unchecked", error };
    isOpen ||= state !== "nil";
  }
  return { kind: isOpen ? "unknown" : "success" };
}

function branchOf(test: Node): Node | undefined {
  return test.closest("if_statement", "expression_switch_statement", "for_statement");
}

/** Whether a returned error stands for a failure, and not for "whatever the last step gave". */
export async function isFailure(program: Program, error: Node): Promise<"shown" | "likely" | "no"> {
  const facts = await program.expression(error);
  if (!facts || facts.type.kind === "nil") return "no";
  if (isNeverNil(facts.type) || (await isKnownNotNil(program, error))) return "shown";
  const call = asCall(error);
  if (!call) return facts.object?.kind === "global" ? "likely" : "no";
  const isMade = (await byConvention(program, call.callee)).makesError;
  return isMade || (await outcomeAt(program, error.closest("return_statement") ?? error)).kind === "failure"
    ? "likely"
    : "no";
}
