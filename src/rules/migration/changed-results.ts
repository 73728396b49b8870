import type { CompileError } from "../../checker/facts.ts";
import { listed } from "../../fix/quote.ts";
import { describeResults, receiverOf, updateResults } from "../../repair/migration/results.ts";
import { sketch } from "../../repair/migration/sketch.ts";
import { hasSameResults, type Pair } from "../../semantic/change/alignment.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { resultsOf } from "../../semantic/change/declaration.ts";
import { calleeOf, namesAround, referenceAt } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { asCall, type Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";
import { attempt, nameOf } from "./wording.ts";

const CODES = ["WrongAssignCount", "TooManyValues", "WrongResultCount"];

const example = (results: string, values: string, left: string): string =>
  `package example\n\nfunc split(n int) ${results} {\n\treturn ${values}\n}\n\nfunc Tens(n int) int {\n\t${left} := split(n)\n\treturn tens\n}\n`;

export const changedResults: ErrorRule = {
  name: "changed-results",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A function has other results, and a caller still receives the old ones",
    problem: "Results were added, removed or reordered.",
    reason:
      "An assignment must receive every result. The fix aligns the variables with the new results, with `_` for a new one. " +
      "A new `error` is passed on, and the check of a removed one goes with it (`check`).",
    before: example("(tens int)", "n / 10", "tens"),
    wrong: example("(tens, rest int)", "n / 10, n % 10", "tens"),
    right: example("(tens, rest int)", "n / 10, n % 10", "tens, _"),
    silent: "There is no fix if a removed result is used, or a new `error` or `ok` has nowhere to go.",
  },
  async diagnose(error, context) {
    const { call, pair } = (await changedCall(error, context)) ?? {};
    if (!context.change || !call || !pair) return undefined;
    const left = receiverOf(call.node)?.left;
    if (left && left.length !== resultsOf(pair.was).length) return undefined;
    const { candidates, obstacle } = await attempt(context, (it) =>
      sketch(it, call.node, (fix) => updateResults(fix, pair, call)),
    );
    return {
      at: referenceAt(call.callee).name,
      message: `${nameOf(pair.now)} ${listed(describeResults(pair))}`,
      explanation: left && obstacle,
      candidates,
      changed: changedOf(context.change, pair.was, pair.now),
      borrowsCandidates: candidates.length > 0 ? undefined : true,
    };
  },
};

/** The call whose results an error is about. If they only changed places, it shows where their variables are used. */
async function changedCall(error: CompileError, context: RuleContext): Promise<{ call: Call; pair: Pair } | undefined> {
  const { change: model, program } = context;
  const node = model && context.file(error.at.path)?.nodeAt(error.at);
  if (!node) return undefined;
  const assigned = (at: Node | undefined): Node | undefined => {
    const statement = at?.closest("short_var_declaration", "assignment_statement", "var_spec", "block");
    return (statement?.field("right") ?? statement?.field("value"))?.children[0];
  };
  const isOfCount = CODES.includes(error.code);
  const values = [isOfCount && error.code !== "WrongAssignCount" ? node : assigned(node)];
  for (const name of isOfCount ? [] : namesAround(error, context)) {
    const { kind, declaration } = (await program.expression(name))?.object ?? {};
    if (kind === "local" && declaration) values.push(assigned(node.file.nodeAt(declaration)));
  }
  for (const call of values.flatMap((value) => asCall(value) ?? [])) {
    const { statement, left = [] } = receiverOf(call.node) ?? {};
    const isStale =
      statement && left.length > 1 && !context.isChanged(statement) && !model.setting.isRepaired(statement);
    const pair = isOfCount || isStale ? await calleeOf(call, context) : undefined;
    if (pair && !hasSameResults(pair) && (isOfCount || left.length === resultsOf(pair.now).length))
      return { call, pair };
  }
  return undefined;
}
