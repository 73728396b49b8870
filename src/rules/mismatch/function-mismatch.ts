import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { asCall } from "../../syntax/expressions.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { adapt } from "../../repair/convert/calls.ts";
import { findRoutes } from "../../repair/convert/search.ts";
import { valueAt } from "../../repair/convert/step.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { labelOf } from "../../fix/label.ts";
import { described, type Mismatch } from "../../repair/convert/mismatch.ts";

export const functionMismatch: ErrorRule = {
  name: "function-mismatch",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A function is used as its result, a result as the function, or a function as an interface",
    problem:
      "The fix calls the function, stops calling it, or converts it to the adapter type that gives it the interface's method, such as `http.HandlerFunc`.",
    reason:
      "A function's name is a value like any other, and only `()` calls it. A function has no methods until it has a defined type.",
    wrong:
      'package example\n\nimport "strings"\n\nfunc Shout(b *strings.Builder) string {\n\treturn strings.ToUpper(b.String)\n}\n',
    right:
      'package example\n\nimport "strings"\n\nfunc Shout(b *strings.Builder) string {\n\treturn strings.ToUpper(b.String())\n}\n',
    silent:
      "There is no fix when the signatures differ, as when a less-than function is given for a three-way comparison.",
  },
  async diagnose(error, context) {
    const surplus = error.code === "InvalidCall" ? await surplusCall(error, context) : undefined;

    return (
      surplus ??
      diagnoseMismatch(error, context, {
        async covers({ value, goal }) {
          if (goal.type.kind === "func" && (value.type.kind === "func" || asCall(goal.site))) return true;
          if (value.type.kind !== "func" && goal.type.kind !== "func") return (await adapt(value, goal)).length > 0;
          return (await findRoutes(value, goal)).length > 0;
        },
        explain,
      })
    );
  },
};

function explain({ node, value: { type: given }, goal: { type: wanted } }: Mismatch, candidates: Candidate[]): string {
  if (wanted.kind === "interface" && !given.results?.some(({ type }) => identical(type, wanted))) {
    return `${quote(given)} has no methods. Converting it to a defined type gives it that type's methods.`;
  }
  if (given.kind !== "func" && !asCall(node)) return "A function is needed here, and a value's method is one.";
  if (given.kind !== "func") return "`()` calls the function now. What is needed here is a function to call later.";
  if (wanted.kind !== "func") return "Without `()`, this is the function itself, not its result.";
  if (candidates.length > 0)
    return "Two function types are distinct unless they are identical or one of them has no name.";
  return explainSignature(given, wanted);
}

function explainSignature(given: GoType, wanted: GoType): string {
  if (isComparison(given, "bool") && isComparison(wanted, "int")) {
    return (
      "This function says whether one value is less than another. A three-way comparison is needed: " +
      "negative for less, zero for equal and positive for greater, as `cmp.Compare` gives."
    );
  }
  return `${differences(given, wanted)} Function types must agree exactly, even where each value would fit, so change the function or wrap it in a literal.`;
}

function isComparison({ params = [], results = [] }: GoType, result: string): boolean {
  return params.length === 2 && results.length === 1 && results[0]?.type.identity === result;
}

function differences(given: GoType, wanted: GoType): string {
  const list = (type: GoType, part: "params" | "results"): string => {
    const texts = (type[part] ?? []).map((variable, index, all) =>
      part === "params" && type.variadic && index === all.length - 1
        ? `...${variable.type.elem?.text ?? ""}`
        : variable.type.text,
    );
    return texts.length === 0 ? "nothing" : quote(texts.join(", "));
  };
  const clauses = (["params", "results"] as const)
    .filter((part) => list(given, part) !== list(wanted, part))
    .map((part) => `${part === "params" ? "takes" : "returns"} ${list(given, part)} instead of ${list(wanted, part)}`);
  return clauses.length > 0 ? `It ${clauses.join(", and ")}.` : "Its signature is another.";
}

/** `user.Name()` where `Name` is a field. */
async function surplusCall(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const call = asCall(context.file(error.at.path)?.nodeAt(error.at).closest("call_expression"));
  const blamed =
    call && asCall(call.node.parent)?.callee === call.node && (await valueAt(context, call.node))
      ? asCall(call.node.parent)
      : call;
  const value = blamed?.args.length === 0 ? await valueAt(context, blamed.callee) : undefined;
  const isResultUsed = !/^(expression|defer|go)_statement$/.test(blamed?.node.parent?.type ?? "");
  if (!blamed || !value || !isResultUsed || value.type.elem?.kind === "func" || value.type.kind === "interface")
    return undefined;
  const { node, callee } = blamed;
  return {
    at: node,
    message: `${described(callee, value.type)}, not a function, so it cannot be called`,
    candidates: await propose(context, node, labelOf(["remove the `()`"]), (draft) => draft.rewrite(node, callee)),
  };
}
