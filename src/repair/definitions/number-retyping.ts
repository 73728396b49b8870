import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { callAround, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isInteger, isNumber } from "../../semantic/kinds.ts";
import { COMPARISONS } from "../../semantic/operands.ts";
import { oppositeOf, sameCode, writerOf, type Variable } from "../../semantic/variables.ts";
import type { Tally } from "../convert/use-tally.ts";
import { isConvertedTo, isUntyped } from "../numbers/number-conversion.ts";
import { consequenceOf } from "../../fix/loss.ts";
import { lossOf, widthOf } from "../../semantic/number-range.ts";
import { verbFor } from "../numbers/printing.ts";

/** The low bits of their result depend only on the low bits of their operands. */
const WRAPPING = ["+", "-", "*", "<<", "&", "|", "^", "&^"];

/** Whether a function computes the same, or what it was written to, once a number variable has another type. */
export async function numberKeepsMeaning(
  program: Program,
  variable: Variable,
  type: GoType,
  { acceptEither, needNewType }: Tally,
): Promise<boolean> {
  const { object, value, uses } = variable;
  const given = object.type;
  if (await hasIdleUse(program, variable, type)) return true;
  if (isInteger(given) && isInteger(type) && widthOf(type, 64) <= widthOf(given, 64)) {
    // If it is only ever handed on in the narrow type, it does not matter when the high bits go.
    const handed = await Promise.all(needNewType.map(async (use) => (await program.wanted(use)) !== undefined));
    const isHandedOn = (use: Node): boolean => handed[needNewType.indexOf(use)] === true;
    if (uses.some(isHandedOn) && uses.every((use) => isHandedOn(use) || onlyWraps(use))) return true;
  }
  const isConstant = !value || (await isUntyped(program, value));
  const loss = isConstant && isInteger(given) ? "nothing" : await lossOf(program, given, type, value);
  // What is only printed besides may as well show the value that is used.
  const isPrinted = (use: Node): boolean => needNewType.length > 1 && verbFor(use) !== undefined;
  if (loss !== "nothing" && loss !== "on32Bits") return acceptEither.every(isPrinted) && !uses.some(writerOf);
  // A variable that is counted down may need its sign, one that is shifted its width, and one that is divided its kind.
  const widens =
    isInteger(type) && widthOf(type, 64) >= widthOf(given, 64) && (type.kind === "int" || given.kind === "uint");
  return (isInteger(given) ? widens : type.kind === "float") || acceptEither.every(isHarmless);
}

/**
 * Whether the variable has a use that does nothing until it has the other type: a test of an unsigned number's sign,
 * a comparison of a copy with its original, or a shift by its whole width. A conversion elsewhere would leave that so.
 */
export async function hasIdleUse(program: Program, { object, value, uses }: Variable, type: GoType): Promise<boolean> {
  const given = object.type;
  const tests = uses.map(async (use) => {
    const { parent } = withParentheses(use);
    const isSignTest = ["<", ">="].includes(parent?.operator ?? "") && parent?.field("right")?.text === "0";
    if (isSignTest) return given.kind === "uint" && type.kind === "int" && !use.closest("for_clause");
    if (parent?.operator === "<<" && parent.children[0] === withParentheses(use))
      return Number(parent.field("right")?.text) >= widthOf(given, 64) && widthOf(type, 64) > widthOf(given, 64);
    const back = callAround(use)?.node;
    const test = back?.parent;
    if (!value || !["==", "!="].includes(test?.operator ?? "") || !test?.children.some((side) => sameCode(side, value)))
      return false;
    return isConvertedTo(program, use, given);
  });
  return (await Promise.all(tests)).some(Boolean);
}

/** What the values that a variable is given later may lose in another type, where its own was no mere default. */
export async function riskToLaterValues(
  program: Program,
  variable: Variable,
  type: GoType,
): Promise<string | undefined> {
  const { object, value, uses } = variable;
  if (!isNumber(object.type) || !isNumber(type) || !uses.some(writerOf)) return undefined;
  if (!value || (await isUntyped(program, value))) return undefined;
  return consequenceOf(await lossOf(program, object.type, type), object.type, type);
}

/** Whether a use assigns to the variable, or is part of its next value, by operations that wrap around. */
function onlyWraps(use: Node): boolean {
  const writer = writerOf(use);
  if (writer) return ["=", ...WRAPPING.map((operator) => `${operator}=`)].includes(writer.operator ?? "=");
  let part = withParentheses(use);
  for (let outer = part.parent; outer && WRAPPING.includes(outer.operator ?? ""); outer = part.parent) {
    if ((outer.operator === "<<" && outer.children[0] !== part) || outer.type === "assignment_statement") return false;
    part = withParentheses(outer);
  }
  return sameCode(oppositeOf(part), use);
}

function isHarmless(use: Node): boolean {
  const { parent } = withParentheses(use);
  const writer = writerOf(use);
  if (writer) return writer.type === "inc_statement" || ["=", "+=", "|="].includes(writer.operator ?? "");
  const isIndex = parent?.type === "index_expression" || parent?.type === "slice_expression";
  return [...COMPARISONS, ">>", "&"].includes(parent?.operator ?? "") || isIndex || callAround(use) !== undefined;
}
