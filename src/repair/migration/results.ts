import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { alignResults, type Pair } from "../../semantic/change/alignment.ts";
import { resultsOf } from "../../semantic/change/declaration.ts";
import { asCall, callAround, type Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { closeOf, removeNode, rewriteList } from "./lists.ts";
import type { Sketch } from "./sketch.ts";

/** The assignment that receives all the results of a call. */
export function receiverOf(call: Node): { statement: Node; left: Node[] } | undefined {
  const statement = call.parent?.children.length === 1 ? call.parent.parent : undefined;
  if (statement?.type === "var_spec") return { statement, left: statement.fields("name") };
  const isAssignment = statement?.type === "short_var_declaration" || statement?.operator === "=";
  return statement && isAssignment && statement.field("right") === call.parent
    ? { statement, left: statement.field("left")?.children ?? [] }
    : undefined;
}

/** Gives the assignment of a call one variable for each of the new results. */
export function updateResults(sketch: Sketch, pair: Pair, call: Call): void {
  const { draft, actions } = sketch;
  const assertion = callAround(call.node)?.node.closest("expression_statement", "block");
  const onlyFailed =
    resultsOf(pair.was)
      .map(({ type }) => type)
      .join() === "error" && resultsOf(pair.now).length === 0;
  if (onlyFailed && assertion && expectsNoError(assertion, call.node)) {
    actions.push("drop the check of the error");
    keepOnly(sketch, assertion, call.node);
    return;
  }
  const { statement, left } = receiverOf(call.node) ?? withhold("the results are not assigned");
  const [before, after, sources] = [resultsOf(pair.was), resultsOf(pair.now), alignResults(pair)];
  if (left.length !== before.length) withhold("the assignment does not fit the old results either");
  const next = after.map(({ name, type }, i) => {
    const isOutcome =
      type === "error" || (type === "bool" && i === after.length - 1 && ["", "ok", "found", "exists"].includes(name));
    return left[sources[i] ?? -1] ?? (isOutcome ? withhold("the new result tells whether the call succeeded") : "_");
  });
  const dropped = left.filter((variable, i) => !sources.includes(i) && variable.text !== "_");
  const [error] = dropped;
  if (dropped.length > 1 || (error && before[left.indexOf(error)]?.type !== "error"))
    withhold("a removed result is used");
  actions.push("align the variables with the results");
  if (error && statement.parent?.type === "if_statement") {
    unwrap(sketch, statement.parent, error, call, next);
    return;
  }
  if (error) dropCheck(sketch, statement, error);
  // Blanks that the author wrote say that the results are ignored on purpose.
  if (next.length === 0 || (error && next.every((item) => typeof item === "string" || item.text === "_"))) {
    if (statement.type === "var_spec") withhold("nothing is left to declare");
    draft.replace({ path: statement.path, start: statement.start, end: call.node.start }, "");
  } else rewriteList(draft, left, next, closeOf(statement));
}

export function describeResults(pair: Pair): string[] {
  const sources = alignResults(pair);
  const types = (list: { type: string }[]): string => listed(list.map(({ type }) => quote(type)));
  const added = resultsOf(pair.now).filter((_, i) => sources[i] === undefined);
  const removed = resultsOf(pair.was).filter((_, i) => !sources.includes(i));
  const parts = [
    ...(added.length > 0 ? [`now ${sources.length > added.length ? "also " : ""}returns ${types(added)}`] : []),
    ...(removed.length > 0 ? [`no longer returns ${types(removed)}`] : []),
  ];
  return parts.length > 0 || sources.every((source, i) => source === i)
    ? parts
    : ["returns its results in another order"];
}

const NO_FAILURE = "The call can no longer fail, so the check of its error goes too.";

function testsOnly(statement: Node | undefined, error: Node): boolean {
  return statement?.field("condition")?.text === `${error.text} != nil` && !statement.field("alternative");
}

/** `if err := f(); err != nil { ... }` becomes `f()`. */
function unwrap(sketch: Sketch, header: Node, error: Node, { node }: Call, next: (Node | string)[]): void {
  if (
    !testsOnly(header, error) ||
    header.parent?.type !== "statement_list" ||
    next.some((item) => typeof item !== "string" && item.text !== "_")
  )
    withhold("a removed result is used");
  keepOnly(sketch, header, node);
}

function keepOnly({ draft, doubts }: Sketch, statement: Node, call: Node): void {
  draft.replace({ path: call.path, start: statement.start, end: call.start }, "");
  draft.replace({ path: call.path, start: call.end, end: statement.end }, "");
  doubts.push(NO_FAILURE);
}

/** Whether a statement of a test only asserts that there is no error, as `require.NoError(t, err)` does. */
function expectsNoError(statement: Node, error: Node): boolean {
  const call =
    statement.type === "expression_statement" && error.path.endsWith("_test.go")
      ? asCall(statement.children[0])
      : undefined;
  const isSuccess =
    /NoErr|Nil|\bOK\b|Succeed|Not.*HaveOccurred/.test(statement.text.replace(error.text, "")) &&
    !statement.text.includes("NotNil");
  return call !== undefined && isSuccess && call.node.descendants(error.type).some(({ text }) => text === error.text);
}

/** Removes the statement after the call, if all that it does is to deal with the error. */
function dropCheck({ draft, doubts }: Sketch, statement: Node, error: Node): void {
  const siblings = statement.parent?.children ?? [];
  const check = siblings[siblings.indexOf(statement) + 1];
  if (!check || !(expectsNoError(check, error) || (testsOnly(check, error) && !check.field("initializer"))))
    withhold("a removed result is used");
  removeNode(draft, check);
  doubts.push(NO_FAILURE);
}
