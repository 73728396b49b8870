import { listed } from "../../fix/quote.ts";
import { describeResults, receiverOf, updateResults } from "../../repair/migration/results.ts";
import { sketch } from "../../repair/migration/sketch.ts";
import { hasSameResults } from "../../semantic/change/alignment.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { resultsOf } from "../../semantic/change/declaration.ts";
import { calleeOf, referenceAt } from "../../semantic/change/uses.ts";
import { asCall } from "../../syntax/expressions.ts";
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
  async diagnose({ code, at }, context) {
    const node = context.change && CODES.includes(code) ? context.file(at.path)?.nodeAt(at) : undefined;
    const statement = node?.closest("short_var_declaration", "assignment_statement", "var_spec", "block");
    const value =
      code === "WrongAssignCount" ? (statement?.field("right") ?? statement?.field("value"))?.children[0] : node;
    const call = asCall(value);
    const pair = call && (await calleeOf(call, context));
    if (!context.change || !pair || hasSameResults(pair)) return undefined;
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
