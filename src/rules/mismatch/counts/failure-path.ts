import { isError } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { asCall, FUNCTIONS, unaryOperand, unparenthesized } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";

const MAKES_ERROR = /^(?:errors\.|fmt\.Errorf$)|(?:^|\.)(?:Wrapf?|Errorf?|Err|[nN]ew\w*Err(?:or)?)$/;

/** The errors that are known not to be nil at a statement, from the innermost `if err != nil` outwards. */
export async function failedErrors(program: Program, node: Node): Promise<{ error: Node; block: Node }[]> {
  const { parent } = node;
  if (!parent || FUNCTIONS.includes(node.type)) return [];
  const condition = parent.field("consequence") === node ? parent.field("condition") : undefined;
  const failed = [];
  for (const error of condition ? testedNotNil(condition) : []) {
    if (isError((await program.expression(error))?.type)) failed.push({ error, block: node });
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

function testedNotNil(condition: Node): Node[] {
  const test = unparenthesized(condition);
  const [left, right] = [test.field("left"), test.field("right")];
  if (!left || !right) return [];
  if (test.operator === "&&") return [...testedNotNil(left), ...testedNotNil(right)];
  return test.operator === "!=" && right.type === "nil" && !asCall(left) ? [left] : [];
}
