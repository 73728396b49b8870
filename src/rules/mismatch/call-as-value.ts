import type { CompileError } from "../../checker/facts.ts";
import { identical, isError } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { hoistedCall, wishFor } from "../../repair/counts/hoisted-call.ts";
import { adviceOnExtra, asReturning, endsInError, resultList, type Returning } from "../../repair/counts/results.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import { takerOf } from "../../semantic/sole-value.ts";
import { labelOf } from "../../fix/label.ts";
import { outcomeAt, TAKEN_FOR_SUCCESS } from "../../repair/counts/outcome.ts";
import { usageOfArgument } from "../../semantic/local-flow.ts";
import { sameCode } from "../../semantic/variables.ts";

export const callAsValue: ErrorRule = {
  name: "call-as-value",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A call with several results, or none, is used as one value",
    problem: "An argument, operand or field is a call that also returns an error, or that returns nothing at all.",
    reason: "Go has no tuples. Several results can only be assigned, returned, or passed on as a whole argument list.",
    wrong:
      'package example\n\nimport "strconv"\n\nfunc Double(text string) (int, error) {\n\treturn 2 * strconv.Atoi(text), nil\n}\n',
    right:
      'package example\n\nimport "strconv"\n\nfunc Double(text string) (int, error) {\n\tn, err := strconv.Atoi(text)\n\tif err != nil {\n\t\treturn 0, err\n\t}\n\treturn 2 * n, nil\n}\n',
    silent:
      "There is no fix where the function cannot pass the error on, or where moving the call would change when it runs, as on the right of `&&`.",
  },
  async diagnose(error, context) {
    const call = await misusedCall(error, context);
    // Where a function is wanted, the mistake is to call it.
    if (!call || error.wanted?.type.kind === "func") return undefined;
    if (call.results.length === 0) return ofNoResult(context, call);
    const isTakenForError = endsInError(call) && (await isUsedAsError(context.program, call.node));
    return {
      at: call.node,
      message: `${quote(call.callee)} returns ${resultList(call.results)}, but is used as one value`,
      explanation: isTakenForError
        ? "The error is the last of several results. Receive them all in a statement of their own, with `_` for any that you do not need, and then test the one you mean."
        : await adviceOnExtra(context.program, call),
      related: call.notes,
      candidates:
        call.results.length === 2 && endsInError(call) && !isTakenForError ? await passingError(context, call) : [],
    };
  },
};

async function misusedCall({ code, at }: CompileError, context: RuleContext): Promise<Returning | undefined> {
  if (code !== "TooManyValues" && code !== "WrongArgCount") return undefined;
  const node = context.file(at.path)?.nodeAt(at);
  const call = await asReturning(context.program, node);
  if (code === "TooManyValues") return call;
  if (call && call.results.length > 1) return node?.parent?.children.length === 1 ? call : undefined;
  // For a built-in function, the error is on the outer call.
  const args = asCall(node)?.args ?? [];
  const inner = args.length === 1 ? await asReturning(context.program, args[0]) : undefined;
  return inner && inner.results.length > 1 ? inner : undefined;
}

async function isUsedAsError(program: Program, call: Node): Promise<boolean> {
  const node = withParentheses(call);
  return comparedWithNil(node) === node || isError((await program.wanted(node))?.type);
}

async function passingError(context: RuleContext, call: Returning): Promise<Candidate[]> {
  const { program } = context;
  const [first, second, ...more] = call.node.parent?.children ?? [];
  const isReturned = call.node.parent?.parent?.type === "return_statement" && first === call.node && more.length === 0;
  const results = (await program.enclosingFunction(call.node))?.results ?? [];
  const areSame = call.results.every(({ type }, index) => identical(type, results[index]?.type));
  if (isReturned && second?.type === "nil" && areSame) {
    return propose(context, call.node, { title: "Return both results of the call" }, (draft) =>
      draft.replace({ path: second.path, start: call.node.end, end: second.end }, ""),
    );
  }
  return hoistedCall(context, call, "pass the call's error on first", [await wishFor(program, call.node)]);
}

async function ofNoResult(context: RuleContext, call: Returning): Promise<Diagnosis> {
  const statement = takerOf(call.node);
  const repair = statement?.type === "return_statement" ? returnAfter : dropAssignment;
  return {
    at: call.node,
    message: `${quote(call.callee)} returns nothing, but is used as a value`,
    explanation: "A function without results works through its effects, so a call of it is a statement of its own.",
    related: call.notes,
    candidates: statement?.parent?.type === "statement_list" ? await repair(context, statement, call.node) : [],
  };
}

async function returnAfter(context: RuleContext, statement: Node, call: Node): Promise<Candidate[]> {
  const [result, ...others] = (await context.program.enclosingFunction(statement))?.results ?? [];
  if (result && (!isError(result.type) || others.length > 0)) return [];
  const outcome = result && (await outcomeAt(context.program, statement));
  const failed = outcome?.kind === "failure" ? outcome.error : undefined;
  const label = failed
    ? labelOf([`make the call, then return ${quote(failed)}`], ["Callers learn of the failure."])
    : labelOf(["make the call, then return"], [outcome && outcome.kind !== "success" ? TAKEN_FOR_SUCCESS : undefined]);
  return propose(context, call, label, (draft) => {
    draft.after(statement, [result ? `return ${failed?.text ?? "nil"}` : "return"]);
    draft.replace({ path: call.path, start: statement.start, end: call.start }, "");
  });
}

/** `names = sort.Strings(names)`, where the callee changes its argument in place. */
async function dropAssignment(context: RuleContext, statement: Node, call: Node): Promise<Candidate[]> {
  const target = statement.operator === "=" ? statement.field("left") : undefined;
  const argument = target && asCall(call)?.args.find((one) => sameCode(one, target));
  const kind = argument && (await context.program.expression(argument))?.type.kind;
  // Of any other kind, the callee has only a copy.
  if (!argument || !["pointer", "slice", "map"].includes(kind ?? "")) return [];
  const { writes, unknown } = await usageOfArgument(context.program, argument);
  const doubt = writes.length > 0 ? undefined : `It is not seen to change ${quote(argument)} in place.`;
  return propose(context, call, labelOf(["make the call without assigning it"], [doubt]), (draft) => {
    if (writes.length + unknown.length === 0) withhold("the variable would keep its old value");
    draft.replace({ path: call.path, start: statement.start, end: call.start }, "");
  });
}
