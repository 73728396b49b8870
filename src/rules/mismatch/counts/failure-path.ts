import { isError } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { asCall, FUNCTIONS, unaryOperand, unparenthesized } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";

const MAKES_ERROR = /^(?:errors\.|fmt\.Errorf$)|(?:^|\.)(?:Wrapf?|Errorf?|Err|[nN]ew\w*Err(?:or)?)$/;

/** The errors that are known not to be nil at a statement, from the innermost `if err != nil` outwards. */
export async function failedErrors(program: Program, node: Node): Promise<{ error: Node; block: Node }[]> {
  const { parent } = node;
  if (!parent || FUNCTIONS.includes(node.type)) return [];
  const condition = parent.type === "if_statement" ? parent.field("condition") : undefined;
  // After `if err == nil { return }`, the rest of the block runs only on failure.
  const previous =
    parent.type === "statement_list" ? parent.children.findLast(({ end }) => end <= node.start) : undefined;
  const leaves =
    previous?.field("consequence")?.children[0]?.children.at(-1)?.type === "return_statement" &&
    !previous.field("initializer");
  const tested = [
    ...(parent.field("consequence") === node ? comparedAs("!=", condition) : []),
    ...(parent.field("alternative") === node ? comparedAs("==", condition) : []),
    ...(leaves ? comparedAs("==", previous.field("condition")) : []),
  ];
  const failed = [];
  for (const error of tested) {
    if (isError((await program.expression(error))?.type))
      failed.push({ error, block: leaves ? (parent.parent ?? node) : node });
  }
  return [...failed, ...(await failedErrors(program, parent))];
}

/** Whether an error that is returned here stands for a failure, and not for "whatever the last step gave". */
export async function isFailure(program: Program, error: Node): Promise<boolean> {
  if (error.type === "nil") return false;
  if ((unaryOperand(error, "&") ?? error).type === "composite_literal") return true;
  const failed = await failedErrors(program, error);
  const call = asCall(error);
  const facts = await program.expression(error);
  if (facts?.object?.kind === "global" || facts?.mode === "constant") return true;
  if (failed.some((known) => known.error.text === error.text)) return true;
  return call !== undefined && (failed.length > 0 || MAKES_ERROR.test(call.callee.text));
}

/** An error that an earlier statement of the same block received and that nothing has looked at since. */
export async function uncheckedError(program: Program, statement: Node): Promise<Node | undefined> {
  const earlier = statement.parent?.children.filter(({ end }) => end <= statement.start) ?? [];
  for (const candidate of earlier.toReversed()) {
    const name = candidate.field("left")?.children.at(-1);
    if (name?.type !== "identifier" || !isError((await program.expression(name))?.type)) continue;
    const later = earlier
      .filter(({ start }) => start >= candidate.end)
      .flatMap((node) => node.descendants("identifier"));
    if (!later.some(({ text }) => text === name.text)) return name;
  }
  return undefined;
}

/** The `x` of each `x != nil` that holds if a condition does, or of each `x == nil` that fails if it does. */
function comparedAs(operator: "!=" | "==", condition: Node | undefined): Node[] {
  const test = condition && unparenthesized(condition);
  const [left, right] = [test?.field("left"), test?.field("right")];
  if (!test || !left || !right) return [];
  if (test.operator === (operator === "!=" ? "&&" : "||"))
    return [left, right].flatMap((part) => comparedAs(operator, part));
  return test.operator === operator && right.type === "nil" && !asCall(left) ? [left] : [];
}
