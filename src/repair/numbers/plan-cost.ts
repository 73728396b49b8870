import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { Term } from "./arithmetic.ts";
import { resultFor, type Calculation } from "./calculation.ts";
import { isConvertedElsewhere, isConvertedTo } from "./house-style.ts";
import { isDefined, isInteger } from "../../semantic/kinds.ts";
import { convertedOperand } from "./number-conversion.ts";
import { LOSSES, lossOf, widthOf, type Loss } from "./number-range.ts";
import { COMPARISONS } from "../../semantic/operands.ts";

/** Lower is better. Losing part of a value weighs most, then going against the wanted type, then the author's hints. */
export async function weigh(
  program: Program,
  calculation: Calculation,
  type: GoType,
): Promise<{ cost: number; loses: boolean }> {
  const { node, terms, wanted } = calculation;
  const moved = terms.filter((term) => !term.type.untyped && !identical(term.type, type));
  const losses = await Promise.all(
    moved.map(async (term) => (isBoundOfUnsigned(term, type) ? "nothing" : lossIn(program, calculation, term, type))),
  );
  const worst = Math.max(0, ...losses.map((loss) => LOSSES.indexOf(loss)));
  const isWanted = identical(type, wanted);
  // Sums and products wrap to the same result whether they are narrowed before or after. Quotients do not.
  const narrowsTooSoon =
    moved.some((term, index) => losses[index] === "precision" && term.type.kind === "float") ||
    moved.some(
      (term, index) =>
        LOSSES.indexOf(losses[index] ?? "nothing") > Number(term.type.kind !== "uint") && isDivided(term.node, node),
    );
  const loses = worst > 0 || resultFor(calculation, type) !== undefined;
  if (isWanted && !narrowsTooSoon) return { cost: -Infinity, loses };
  const written = await Promise.all(moved.map((term) => convertedOperand(program, term.node)));
  const familiar = await Promise.all(moved.map((term) => isConvertedElsewhere(program, term.node, type)));
  const hints =
    written.filter(Boolean).length * 2 +
    moved.length +
    moved.filter((term) => isDefined(term.type)).length / 2 -
    familiar.filter(Boolean).length * 4 +
    // A flag or a member of an enumeration keeps its type, and a length is no such member.
    moved.filter((term) => term.constant !== undefined && isDefined(term.type)).length +
    Number(isDefined(type) && COMPARISONS.includes(node.operator ?? "") && moved.some(isLength)) +
    // A conversion around the calculation shows that the author took it to have another type.
    Number(await isConvertedTo(program, node, type)) * 4;
  const isCoarse = type.bits === 32 && type.kind === "float";
  const isNarrower = isInteger(type) && moved.some((term) => widthOf(term.type, 32) > widthOf(type, 32));
  return {
    cost: Math.max(0, worst - 1) * 100 + Number(worst === 1) * 3 + hints + Number(isCoarse || isNarrower),
    loses,
  };
}

/**
 * In `hash % n` and `index < len(s)`, the right side is small in practice. The left may use all its 32 bits,
 * and would be negative as an `int` on a 32-bit target.
 */
function isBoundOfUnsigned(term: Term, type: GoType): boolean {
  const node = withParentheses(term.node);
  const { operator = "", children = [] } = node.parent ?? {};
  const isBound = operator === "%" ? children[1] === node : COMPARISONS.includes(operator) && isLength(term);
  return isBound && type.basic === "uint32" && term.type.basic === "int";
}

/** The bits that a mask of the new type would clear are no loss, if nothing more is computed in that type. */
export async function lossIn(program: Program, { node, terms }: Calculation, term: Term, type: GoType): Promise<Loss> {
  const { parent } = withParentheses(term.node);
  const mask =
    parent?.operator === "&" && terms.find((other) => other !== term && withParentheses(other.node).parent === parent);
  const isLastStep =
    parent === node || (COMPARISONS.includes(node.operator ?? "") && parent && withParentheses(parent).parent === node);
  const isMasked = mask && isLastStep && type.kind === "uint" && identical(mask.type, type);
  return isMasked ? "nothing" : lossOf(program, term.type, type, term.node);
}

function isLength({ node }: Term): boolean {
  return asCall(node)?.callee.text === "len";
}

/** Whether a term's high bits reach the result through a division, a remainder, a right shift, `min` or `max`. */
function isDivided(term: Node, top: Node): boolean {
  const { parent } = term;
  if (term === top || !parent) return false;
  const divides =
    ["/", "%"].includes(parent.operator ?? "") || (parent.operator === ">>" && parent.children[0] === term);
  return divides || parent.type === "argument_list" || isDivided(parent, top);
}
