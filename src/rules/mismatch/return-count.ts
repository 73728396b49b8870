import { isError, type Variable } from "../../checker/go-type.ts";
import { counted } from "../../counted.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { completions, NO_ANSWER } from "../../repair/counts/completions.ts";
import {
  adviceOnExtra,
  asReturning,
  endsInError,
  receiveAs,
  resultList,
  resultNames,
  type Returning,
} from "../../repair/counts/results.ts";
import { labelOf } from "../../fix/label.ts";
import { isFailure, outcomeAt, TAKEN_FOR_SUCCESS } from "../../repair/counts/outcome.ts";

export const returnCount: ErrorRule = {
  name: "return-count",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A `return` has more or fewer values than the function has results",
    problem: "A `return` gives only the value or only the error, or gives a value that the function does not declare.",
    reason: "Every `return` supplies every result. Only a function with named results may leave them all out.",
    wrong:
      'package example\n\nimport "errors"\n\nfunc Half(n int) (int, error) {\n\tif n%2 != 0 {\n\t\treturn errors.New("odd")\n\t}\n\treturn n / 2\n}\n',
    right:
      'package example\n\nimport "errors"\n\nfunc Half(n int) (int, error) {\n\tif n%2 != 0 {\n\t\treturn 0, errors.New("odd")\n\t}\n\treturn n / 2, nil\n}\n',
    silent:
      "Zero values are filled in only beside a failure. No fix makes up the value of a success, guesses an `ok` or drops an error.",
  },
  async diagnose(error, context) {
    if (error.code !== "WrongResultCount") return undefined;
    const statement = context.file(error.at.path)?.nodeAt(error.at).closest("return_statement");
    if (!statement) return undefined;
    const { program } = context;
    const results = (await program.enclosingFunction(statement))?.results ?? [];
    const values = statement.children[0]?.children ?? [];
    const call = values.length === 1 ? await asReturning(program, values[0]) : undefined;
    const name = statement.closest(...FUNCTIONS)?.field("name");
    const declared = `${name ? quote(name) : "the function"} returns ${resultList(results)}`;
    if (call && call.results.length > 1) {
      return {
        at: call.node,
        message: `${declared}, but ${quote(call.callee)} gives it ${resultList(call.results)}`,
        explanation:
          call.results.length > results.length
            ? await adviceOnExtra(program, call)
            : "A call with several results cannot be mixed with other values. Receive them first, then return them with the rest.",
        related: call.notes,
        candidates: await forwarding(context, statement, call, results),
      };
    }
    const isShort = values.length < results.length;
    return {
      at: statement,
      message: `${declared}, but this \`return\` gives ${values.length === 0 ? "no value" : counted(values.length, "value")}`,
      explanation: isShort
        ? "Every `return` supplies every result: `nil` for the error of a success, and zero values beside the error of a failure."
        : "Either add the result to the function's signature and handle it in its callers, or deal with the extra value here.",
      candidates: isShort
        ? await completions(context, statement, results)
        : await dropSurplus(context, statement, results),
    };
  },
};

async function forwarding(
  context: RuleContext,
  statement: Node,
  call: Returning,
  results: Variable[],
): Promise<Candidate[]> {
  if (!isError(results.at(-1)?.type)) return [];
  const given = call.results.slice(0, endsInError(call) ? -1 : undefined);
  if (given.length === results.length - 1) {
    const { kind } = await outcomeAt(context.program, statement);
    const label = labelOf(
      ["return the results with a `nil` error"],
      [kind === "success" ? undefined : TAKEN_FOR_SUCCESS],
    );
    return propose(context, call.node, label, async (draft) => {
      if (kind === "failure") withhold("a failure would become a success");
      const names = await resultNames(draft, call, []);
      await receiveAs(draft, call, names);
      draft.replace(call.node, [...names, "nil"].join(", "));
    });
  }
  if (results.length > 1 || !endsInError(call) || given.some(({ type }) => type.kind === "bool")) return [];
  const consequence = `The result ${resultList(given)} is discarded.`;
  return propose(context, call.node, { title: "Return only the error", consequence }, async (draft) => {
    if (statement.parent?.type !== "statement_list") withhold("only one statement fits here");
    const existing = await draft.program.lookup("err", statement);
    const isReused = isError(existing?.type) && existing?.kind === "local";
    const error = isReused ? "err" : await draft.name("err", "callErr");
    const receivers = `${"_, ".repeat(given.length)}${error} ${isReused ? "=" : ":="} `;
    draft.replace({ path: statement.path, start: statement.start, end: call.node.start }, receivers);
    draft.after(statement, [`return ${error}`]);
  });
}

/** A surplus `nil` or zero goes, unless another `return` shows that the signature is what lacks a result. */
async function dropSurplus(context: RuleContext, statement: Node, results: Variable[]): Promise<Candidate[]> {
  const hasError = isError(results.at(-1)?.type);
  const surplusOf = (other: Node): Node[] => {
    const values = other.children[0]?.children ?? [];
    return hasError ? values.slice(results.length - 1, -1) : values.slice(results.length);
  };
  const owner = statement.closest(...FUNCTIONS);
  const returns = owner?.descendants("return_statement").filter((other) => other.closest(...FUNCTIONS) === owner) ?? [];
  const surplus = surplusOf(statement);
  const error = hasError ? statement.children[0]?.children.at(-1) : undefined;
  // In `return false, nil`, it may be the surplus value that tells of a failure.
  const mayTell =
    error && surplus.some(({ type }) => type !== "nil") && (await isFailure(context.program, error)) !== "shown";
  const label = labelOf(
    [`remove the surplus ${listed(surplus.map(quote))}`],
    [mayTell ? "Callers can then tell a failure only by the error." : undefined],
  );
  return propose(context, statement, label, (draft) => {
    const isEmpty = ({ text }: Node): boolean => (hasError ? NO_ANSWER.test(text) : text === "nil");
    if (!returns.flatMap(surplusOf).every(isEmpty)) withhold("the function was meant to have the result");
    const values = statement.children[0]?.children ?? [];
    const [start, end] = hasError
      ? [values[results.length - 1]?.start, values.at(-1)?.start]
      : [values[results.length - 1]?.end ?? statement.start + "return".length, statement.end];
    if (start !== undefined && end !== undefined) draft.replace({ path: statement.path, start, end }, "");
  });
}
