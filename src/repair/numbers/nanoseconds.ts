import type { Program } from "../../checker/program.ts";
import { asCall, callAround, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isDuration } from "../../semantic/kinds.ts";
import { soleValueOf } from "../../semantic/local-flow.ts";

// A number and a duration convert rightly only where the code shows the number's unit.

const RANDOM_BELOW = /^(?:Int|Uint)(?:31|32|63|64)?[nN]$/;

/** `elapsed / time.Second` has the type of a duration, but it is a plain count. */
export async function isQuotientOfDurations(program: Program, expression: Node): Promise<boolean> {
  const node = await seenThrough(program, expression);
  const [left, right] = node.type === "binary_expression" ? node.children : [];
  if (!left || !right) return false;
  const divisor = (await program.evaluate(right.text, right))?.type;
  if (divisor?.untyped) return isQuotientOfDurations(program, left);
  // `total / time.Duration(n)` divides by a count, and is still a duration.
  return (
    node.operator === "/" && divisor !== undefined && isDuration(divisor) && !(await convertedPart(program, right))
  );
}

/** Whether a plain number was made from a duration, as `rand.Int63n(int64(base))` is. */
export async function isNanoseconds(program: Program, expression: Node): Promise<boolean> {
  const node = await seenThrough(program, expression);
  if (node.type === "binary_expression") {
    const [left, right] = await Promise.all(node.children.map((side) => isNanoseconds(program, side)));
    const byOperator = { "*": left !== right, "/": left && !right, "+": left && right, "-": left && right, "%": right };
    return Object.entries(byOperator).some(([operator, holds]) => operator === node.operator && holds);
  }
  const call = asCall(node);
  const name = call?.callee.field("field")?.text ?? "";
  if (name === "Nanoseconds") return (await program.expression(call?.callee ?? node))?.object?.package === "time";
  const inner = RANDOM_BELOW.test(name) ? call?.args[0] : await convertedPart(program, node);
  const type = inner && (await program.expression(inner))?.type;
  if (!type) return false;
  return isDuration(type) ? !(await isQuotientOfDurations(program, inner)) : isNanoseconds(program, inner);
}

/** Whether a duration is the bound in `time.Duration(rand.Int63n(bound))`, and so goes back to its own unit. */
export async function returnsToDuration(program: Program, node: Node): Promise<boolean> {
  const random = callAround(withParentheses(node));
  const outer =
    random && RANDOM_BELOW.test(random.callee.field("field")?.text ?? "") ? callAround(random.node) : undefined;
  const callee = outer && (await program.expression(outer.callee));
  return callee?.mode === "type" && isDuration(callee.type) && outer?.node.parent?.operator !== "*";
}

async function convertedPart(program: Program, node: Node): Promise<Node | undefined> {
  const call = asCall(unparenthesized(node));
  return call && (await program.expression(call.callee))?.mode === "type" ? call.args[0] : undefined;
}

/** The expression, or the only value of the variable that it names. */
async function seenThrough(program: Program, expression: Node): Promise<Node> {
  const value = await soleValueOf(program, expression);
  return value ? seenThrough(program, value) : unparenthesized(expression);
}
