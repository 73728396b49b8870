import type { CompileError } from "../../checker/facts.ts";
import { listed } from "../../fix/quote.ts";
import { describeParams, fitsCount, updateArguments } from "../../repair/migration/arguments.ts";
import { byExample } from "../../repair/migration/examples.ts";
import { sketch } from "../../repair/migration/sketch.ts";
import { hasSameParams } from "../../semantic/change/alignment.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { calleeOf, referenceAt } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { asCall, callAround, type Call } from "../../syntax/expressions.ts";
import type { ErrorRule } from "../rule.ts";
import { attempt, nameOf } from "./wording.ts";

const example = (params: string, result: string, args: string): string =>
  `package example\n\nimport "context"\n\nfunc ping(${params}host string) error {\n\treturn ${result}\n}\n\nfunc Check(ctx context.Context) error {\n\treturn ping(${args}"db")\n}\n`;

export const changedParameters: ErrorRule = {
  name: "changed-parameters",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A function has other parameters, and a call still passes the old ones",
    problem: "Parameters were added, removed, reordered or gathered into a struct.",
    reason:
      "Go matches arguments by position alone. The fix aligns old and new parameters by name, then by type, and removes " +
      "what a dropped argument leaves unused. A new parameter gets the nearest context, what the updated calls pass, " +
      "or the value that the old code had in its place, also behind a new field or a further call.",
    before: example("", "nil", ""),
    wrong: example("ctx context.Context, ", "ctx.Err()", ""),
    right: example("ctx context.Context, ", "ctx.Err()", "ctx, "),
    silent:
      "There is no fix if a dropped or moved argument has effects, or if nothing shows the value of a new parameter.",
  },
  async diagnose(error, context) {
    const call = callWith(error, context);
    const pair = call && (await calleeOf(call, context));
    if (!context.change || !pair || hasSameParams(pair) || !fitsCount(call, pair.was)) return undefined;
    // A call that was written for the new parameters has a mistake of another kind.
    const isNew = context.isChanged(call.node) || context.change.setting.isRepaired(call.node);
    if (fitsCount(call, pair.now) && isNew) return undefined;
    const { candidates, obstacle } = await attempt(
      context,
      (it) => sketch(it, call.node, (fix) => updateArguments(fix, pair, call)),
      (it) => byExample(it, referenceAt(call.callee), pair.was),
    );
    return {
      at: referenceAt(call.callee).name,
      message: `${nameOf(pair.now)} ${listed(describeParams(pair))}`,
      explanation: obstacle,
      candidates,
      changed: changedOf(context.change, pair.was, pair.now),
      borrowsCandidates: error.code === "WrongArgCount" ? undefined : true,
    };
  },
};

/** The call whose arguments an error is about. */
function callWith({ code, at, wanted }: CompileError, context: RuleContext): Call | undefined {
  const node = context.change && context.file(at.path)?.nodeAt(at);
  if (!node) return undefined;
  if (node.type === "argument_list") return asCall(node.parent);
  if (node.type === "type_conversion_expression" && code === "WrongArgCount" && at.start > node.start)
    return asCall(node);
  const isAboutCall =
    ["WrongArgCount", "CannotInferTypeArgs", "NonVariadicDotDotDot"].includes(code) || wanted?.place === "argument";
  return isAboutCall ? callAround(node) : undefined;
}
