import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { codeOf, converted, patched, prefixed, type Code } from "../../syntax/code.ts";
import { asCall, unaryOperand, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { areRivals, isDuration, isInteger, isNumber } from "../../semantic/kinds.ts";
import { isInLongCalculation, takesAnyType } from "../../semantic/operands.ts";
import { sameCode } from "../../semantic/variables.ts";
import type { Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import { holds, integerOf, lossOf, widthOf } from "../../semantic/number-range.ts";

/**
 * The parts of an expression to convert so that it is computed in the new type. Converting only its result
 * would come too late for a quotient, whose fraction is gone, and for a shift, product or unsigned
 * difference that has wrapped around.
 */
export async function partsToConvert(program: Program, node: Node, from: GoType, to: GoType): Promise<Node[]> {
  if (!isInteger(from) || isInLongCalculation(node)) return [node];
  const shifted =
    isInteger(to) && takesAnyType(node)
      ? node.descendants("binary_expression").find(({ operator }) => operator === "<<")
      : undefined;
  if (shifted) return shifted.children.slice(0, 1);
  const widens = isInteger(to) && (widthOf(to, 64) > widthOf(from, 64) || widthOf(to, 32) > widthOf(from, 32));
  const lossy = to.kind === "float" ? ["/", "*"] : widens ? ["<<", "*", ...(widthOf(from, 64) <= 16 ? ["+"] : [])] : [];
  const passable =
    to.kind === "float" ? ["+", "-", "*", "/"] : ["+", "-", "*", "/", "%", "|", "^", "&", "&^", "<<", ">>"];

  const gainsSign = from.kind === "uint" && (to.kind === "float" || (to.kind === "int" && widens));
  const mayWrap = ({ operator = "", children }: Node): boolean =>
    lossy.includes(operator) || (operator === "-" && (gainsSign || (widens && children.length === 1)));

  const operandsOf = (part: Node): Node[] => {
    const { type, operator = "", children } = unparenthesized(part);
    if (type === "unary_expression" && operator === "-") return children;
    if (type !== "binary_expression" || !passable.includes(operator)) return [];
    return operator === "<<" || operator === ">>" ? children.slice(0, 1) : children;
  };
  const loses = (part: Node): boolean =>
    operandsOf(part).length > 0 &&
    !takesAnyType(part) &&
    !isDigit(unparenthesized(part)) &&
    (mayWrap(unparenthesized(part)) || operandsOf(part).some(loses));
  const split = async (part: Node): Promise<Node[]> => {
    if (await isUntyped(program, part)) return [];
    const parts = loses(part) ? (await Promise.all(operandsOf(part).map(split))).flat() : [];
    return parts.length > 0 ? parts : [part];
  };
  const parts = await split(loses(node) || !isInteger(to) ? node : await operandToConvert(program, node, from, to));
  return parts.length > 0 ? parts : [node];
}

/**
 * The `x` of `x << n` or `x + 1`, where converting that gives the same result or a safer one: because the sum could
 * overflow the narrow type, or because that is how Go is written.
 */
async function operandToConvert(program: Program, node: Node, from: GoType, to: GoType): Promise<Node> {
  const operation = unparenthesized(node);
  const { operator = "", children } = operation;
  const [left, right] = children;
  if (operation.type !== "binary_expression" || !left || !right || isDigit(operation)) return node;
  const isLeftConstant = await isUntypedConstant(program, left);
  if (operator === "<<") return isLeftConstant ? node : left;
  const [operand, other] = isLeftConstant ? [right, left] : [left, right];
  const constant = (await isUntypedConstant(program, other))
    ? integerOf((await program.expression(other))?.constant)
    : undefined;
  if (constant === undefined || !holds(to, constant, 32)) return node;
  const widens = widthOf(to, 64) > widthOf(from, 64);
  if (operator === "*" || (widens && ["+", "-"].includes(operator))) return operand;
  // On a 32-bit target, the constant would not fit in the old type.
  return ["+", "-", "&", "|", "^"].includes(operator) && !holds(from, constant, 32) ? operand : node;
}

/** `c - 'a' + 10` is taken to stay in range. */
function isDigit({ operator, children: [left, right] }: Node): boolean {
  return operator === "-" ? right?.type === "rune_literal" : operator === "+" && left !== undefined && isDigit(left);
}

/** The expression with each of these parts converted. */
export async function withConversions(draft: Draft, node: Node, parts: Node[], to: GoType): Promise<Code> {
  const patches = [];
  for (const target of parts) patches.push({ target, code: await convertedNumber(draft, target, to) });
  return patched(node, patches);
}

/** A conversion that is already there is replaced or dropped, unless it cuts the value on purpose. */
async function convertedNumber(draft: Draft, node: Node, to: GoType): Promise<Code> {
  const constant = integerOf((await draft.program.expression(node))?.constant);
  if (constant !== undefined && isInteger(to) && !holds(to, constant, to.bits ?? 64)) {
    // A constant never wraps around, so a mask is complemented after its conversion.
    const mask = unaryOperand(node, "^") ?? withhold("the constant does not fit in that type");
    return prefixed("^", await convertedNumber(draft, mask, to));
  }
  const inner = await convertedOperand(draft.program, node);
  if (inner && !isComparedWith(node, inner.operand) && !areRivals(inner.from, to) && !isDuration(inner.from)) {
    const loss = await lossOf(draft.program, inner.from, inner.to, inner.operand);
    if (identical(inner.from, to) && (loss === "nothing" || loss === "on32Bits")) return codeOf(inner.operand);
    if (loss === "nothing" && isInteger(inner.from) === isInteger(inner.to))
      return converted(await draft.type(to), inner.operand);
  }
  return converted(await draft.type(to), node);
}

/** In `int(n) == n`, the conversion is what is being tested. */
function isComparedWith(conversion: Node, operand: Node): boolean {
  return withParentheses(conversion).parent?.children.some((side) => sameCode(side, operand)) ?? false;
}

/** The parts of `T(x)`, for a number `x`. */
export async function convertedOperand(
  program: Program,
  node: Node,
): Promise<{ operand: Node; from: GoType; to: GoType } | undefined> {
  const call = asCall(unparenthesized(node));
  const [operand] = call?.args ?? [];
  if (!call || !operand) return undefined;
  const [callee, facts] = await Promise.all([program.expression(call.callee), program.expression(operand)]);
  return callee?.mode === "type" && facts && isNumber(facts.type)
    ? { operand, from: facts.type, to: callee.type }
    : undefined;
}

/** Whether an expression has no type of its own: an untyped constant, or literals with a shift, as in `1 << n`. */
export async function isUntyped(program: Program, node: Node): Promise<boolean> {
  return takesAnyType(node) || isUntypedConstant(program, node);
}

/** In place, a constant has taken its neighbour's type, so it is evaluated alone. */
export async function isUntypedConstant(program: Program, node: Node): Promise<boolean> {
  if ((await program.expression(node))?.mode !== "constant") return false;
  return (await program.evaluate(node.text, node))?.type.untyped ?? false;
}

export async function isConvertedTo(program: Program, node: Node, type: GoType | undefined): Promise<boolean> {
  const place = await program.wanted(node);
  return place?.place === "conversion" && identical(place.type, type);
}
