import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isDefined } from "../../semantic/kinds.ts";
import { COMPARISONS } from "../../semantic/operands.ts";
import { rankedBy, type Criterion } from "../../fix/ranking.ts";
import type { Term } from "./arithmetic.ts";
import { resultFor, type Calculation } from "./calculation.ts";
import { convertedOperand, isConvertedTo } from "./number-conversion.ts";
import { LOSSES, lossOf, widthOf, type Loss } from "../../semantic/number-range.ts";

/** What it means to compute in one type. */
export interface Option {
  type: GoType;
  /** The operands that would be converted. */
  moved: Term[];
  worstLoss: Loss;
  /** Whether an operand or the result may lose part of its value. */
  loses: boolean;
  /** Whether it is the wanted type, and narrowing first gives the same result as narrowing last. */
  fitsResult: boolean;
  /** How many of the moved operands the author has converted already. */
  reconverted: number;
  /** Whether the author converts the whole calculation to it, and so took that to have another type. */
  isConvertedAfter: boolean;
}

const CRITERIA: Criterion<Option>[] = [
  { name: "is the wanted type", score: ({ fitsResult }) => fitsResult },
  { name: "loses least on 64-bit targets", score: ({ worstLoss }) => -Math.max(1, LOSSES.indexOf(worstLoss)) },
  { name: "leaves the author's conversion a purpose", score: ({ isConvertedAfter }) => !isConvertedAfter },
  { name: "loses nothing on 32-bit targets", score: ({ worstLoss }) => worstLoss === "nothing" },
  { name: "keeps the author's conversions", score: ({ reconverted }) => -reconverted },
  { name: "converts fewest operands", score: ({ moved }) => -moved.length },
  {
    name: "leaves a length an `int`",
    score: ({ moved }) => !moved.some(({ node }) => asCall(node)?.callee.text === "len"),
  },
  { name: "keeps defined types", score: ({ moved }) => -moved.filter(({ type }) => isDefined(type)).length },
  { name: "is widest", score: ({ type }) => widthOf(type, 32) },
];

/** Best first. */
export async function rankTypes(program: Program, calculation: Calculation, types: GoType[]): Promise<Option[]> {
  return rankedBy(await Promise.all(types.map((type) => optionFor(program, calculation, type))), CRITERIA);
}

async function optionFor(program: Program, calculation: Calculation, type: GoType): Promise<Option> {
  const { node, terms, wanted } = calculation;
  const moved = terms.filter((term) => !term.type.untyped && !identical(term.type, type));
  const losses = await Promise.all(moved.map((term) => lossIn(program, calculation, term, type)));
  const worstLoss = LOSSES.findLast((loss) => losses.includes(loss)) ?? "nothing";
  // Sums and products wrap to the same result whether they are narrowed before or after. Quotients do not.
  const narrowsTooSoon = moved.some((term, index) => {
    const loss = losses[index] ?? "nothing";
    const isSlight = loss === "nothing" || (loss === "on32Bits" && term.type.kind !== "uint");
    return (loss === "precision" && term.type.kind === "float") || (!isSlight && isDivided(term.node, node));
  });
  const written = await Promise.all(moved.map((term) => convertedOperand(program, term.node)));
  return {
    type,
    moved,
    worstLoss,
    loses: worstLoss !== "nothing" || resultFor(calculation, type) !== undefined,
    fitsResult: identical(type, wanted) && !narrowsTooSoon,
    reconverted: written.filter(Boolean).length,
    isConvertedAfter: await isConvertedTo(program, node, type),
  };
}

/** The bits that a mask of the new type would clear are no loss, if nothing more is computed in that type. */
async function lossIn(program: Program, { node, terms }: Calculation, term: Term, type: GoType): Promise<Loss> {
  const { parent } = withParentheses(term.node);
  const mask =
    parent?.operator === "&" && terms.find((other) => other !== term && withParentheses(other.node).parent === parent);
  const isLastStep =
    parent === node || (COMPARISONS.includes(node.operator ?? "") && parent && withParentheses(parent).parent === node);
  const isMasked = mask && isLastStep && type.kind === "uint" && identical(mask.type, type);
  if (isMasked) return "nothing";
  const loss = await lossOf(program, term.type, type, term.node);
  // A difference may be negative even if both sides are counts.
  const losesSign = parent?.operator === "-" && term.type.kind === "int" && type.kind === "uint";
  return loss === "nothing" && losesSign ? "sign" : loss;
}

/** Whether a term's high bits reach the result through a division, a remainder, a right shift, `min` or `max`. */
function isDivided(term: Node, top: Node): boolean {
  const { parent } = term;
  if (term === top || !parent) return false;
  const divides =
    ["/", "%"].includes(parent.operator ?? "") || (parent.operator === ">>" && parent.children[0] === term);
  return divides || parent.type === "argument_list" || isDivided(parent, top);
}
