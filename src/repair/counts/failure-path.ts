import { isError } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, FUNCTIONS, unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains, sameSpan } from "../../syntax/span.ts";
import { statementAround } from "../../syntax/statements.ts";
import { endsInExit } from "../interfaces/type-test.ts";
import { isNeverNil } from "../../semantic/nil-comparison.ts";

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
  if (facts?.object?.kind === "global" || (facts && isNeverNil(facts.type))) return true;
  if (failed.some((known) => known.error.text === error.text)) return true;
  return call !== undefined && (failed.length > 0 || MAKES_ERROR.test(call.callee.text));
}

/** An error variable that may still hold a failure at a statement: no exit has dealt with the last value it was given. */
export async function uncheckedError(program: Program, statement: Node): Promise<Node | undefined> {
  const body = statement.closest(...FUNCTIONS);
  const writes = (body?.descendants("short_var_declaration", "assignment_statement") ?? []).filter(
    ({ end }) => end <= statement.start,
  );
  for (const write of writes.toReversed()) {
    const name = write.field("left")?.children.at(-1);
    if (name?.type !== "identifier" || write.field("right")?.text === "nil") continue;
    const [own, visible] = await Promise.all([program.expression(name), program.lookup(name.text, statement)]);
    const isSame =
      own?.object?.declaration && visible?.declaration && sameSpan(own.object.declaration, visible.declaration);
    if (isSame && isError(own.type) && !isLeftBehind(write, statement))
      return isSettled(write, name.text, statement) ? undefined : name;
  }
  return undefined;
}

/** Whether a write is in a block that ends the function before it could get to the statement. */
function isLeftBehind(write: Node, statement: Node): boolean {
  const list = statementAround(write).parent;
  return list !== undefined && !contains(list, statement) && list.children.at(-1)?.type === "return_statement";
}

/** Whether a test after the write keeps a failure from reaching the statement. */
function isSettled(write: Node, name: string, statement: Node): boolean {
  const own = statementAround(write);
  return (own.parent?.descendants("if_statement") ?? []).some((test) => {
    const condition = test.field("condition");
    const body = test.field("consequence");
    if (!condition || !body || condition.start < write.end || condition.start > statement.start) return false;
    if (contains(body, statement)) return condition.text.split(" && ").includes(`${name} == nil`);
    const leaves = endsInExit(body);
    return leaves && test.parent === own.parent && condition.text.split(" || ").includes(`${name} != nil`);
  });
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
