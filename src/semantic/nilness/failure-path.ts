import { isError } from "../../checker/go-type.ts";
import { asCall, FUNCTIONS, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { TypedNil } from "./facts.ts";
import { resultsOf, returnOf, returnsIn } from "./syntax.ts";

const ZERO = /^(nil|false|0|0\.0|-1|""|``|zero|[\w.]+(\[.*\])?\{\}|\*new\(.*\))$/;

/** Whether the error is returned to report a failure, so that a plain `nil` would turn it into a success. */
export function isOnFailurePath({ node, wanted, result, afterError, source }: TypedNil): boolean {
  const statement = returnOf(node);
  const fn = statement?.closest(...FUNCTIONS);
  if (!statement || !fn || !isError(wanted) || result !== undefined) return false;
  const position = resultsOf(statement).indexOf(withParentheses(node));
  const othersOf = (other: Node): Node[] => resultsOf(other).toSpliced(position, 1);
  if (!othersOf(statement).every(isZero)) return false;
  if (afterError) return true;

  const successes = returnsIn(fn).filter((other) => resultsOf(other)[position]?.type === "nil");
  if (othersOf(statement).length > 0 && successes.some((success) => !othersOf(success).every(isZero))) return true;
  const branch = statement.closest("if_statement", "expression_case", "type_case", "communication_case", ...FUNCTIONS);
  // A switch that hands each case to its own validator leaves success to them.
  const delegates = branch?.type !== "if_statement" && asCall(node) !== undefined && source.kind !== "field";
  return branch !== fn && !delegates && successes.some(({ start }) => start > statement.start);
}

function isZero({ text }: Node): boolean {
  return ZERO.test(text);
}
