import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import { preorder } from "../../syntax/preorder.ts";
import { areRivals, isInteger } from "../../semantic/kinds.ts";
import { soleValueOf } from "../../semantic/local-flow.ts";
import { sameCode } from "../../semantic/variables.ts";
import type { Term } from "./arithmetic.ts";
import { resultFor, type Calculation } from "./calculation.ts";
import { convertedOperand } from "./number-conversion.ts";
import { rankTypes } from "./plan-ranking.ts";

/** One way to compute it: in `type`, with the result then converted to `result` if that is another. */
export interface Plan {
  type: GoType;
  result?: GoType;
}

/** The types that the calculation could be done in, best first. */
export async function plansFor(program: Program, calculation: Calculation): Promise<Plan[]> {
  const { node, terms, wanted } = calculation;
  const original = await originalInRoundTrip(program, calculation);
  if (original) return [{ type: original }];
  const types = terms.filter(({ type }) => !type.untyped).map(({ type }) => type);
  const hasFraction = terms.some(
    ({ type, constant }) => type.kind === "float" && (!type.untyped || !/^-?\d+$/.test(constant ?? "")),
  );
  const isWhole = hasOperator(node, ["%", "&", "|", "^", "&^", "<<", ">>"], terms);
  const wantsFloat = wanted?.kind === "float";
  const float64 = (await program.evaluate("float64(0)", node))?.type;
  const plainFloat = types.some(({ kind }) => kind === "float") && !(wanted && isInteger(wanted)) ? undefined : float64;
  const options = [wanted, ...types, hasFraction ? plainFloat : undefined].filter(
    (type, index, all): type is GoType =>
      type !== undefined && all.findIndex((other) => identical(other, type)) === index,
  );
  const possible = options
    .filter((type) => !types.some((other) => areRivals(type, other)))
    .filter((type) =>
      isWhole ? isInteger(type) : type.kind === "float" || !(hasFraction && needsFraction(calculation)),
    )
    .filter((type) => type.kind !== "float" || hasFraction || (wantsFloat && hasOperator(node, ["/"])));
  const [best, ...others] = await rankTypes(program, calculation, possible);
  // Beside a way that loses nothing, one that loses something is no real choice.
  const choices = best ? [best, ...others.filter(({ loses }) => best.loses || !loses)] : [];
  return choices.map(({ type }) => ({ type, result: resultFor(calculation, type) }));
}

/** A value that is compared with its own conversion is asked whether it survived. Converted again, it always has. */
async function originalInRoundTrip(program: Program, { node, terms }: Calculation): Promise<GoType | undefined> {
  if (!["==", "!="].includes(node.operator ?? "") || terms.length !== 2) return undefined;
  for (const term of terms) {
    const source = (await soleValueOf(program, term.node)) ?? term.node;
    const operand = (await convertedOperand(program, source))?.operand;
    const original = terms.find((other) => other !== term && sameCode(operand, other.node));
    if (original) return original.type;
  }
  return undefined;
}

/** Whole numbers can only stand in for floats that are added up into a whole result. */
function needsFraction({ node, terms, wanted }: Calculation): boolean {
  return (
    !wanted ||
    !isInteger(wanted) ||
    terms.some(({ type }) => type.untyped && type.kind === "float") ||
    hasOperator(node, ["*", "/"], terms)
  );
}

/** Whether one of these operators joins the terms, or stands anywhere in the node if no terms are given. */
function hasOperator(node: Node, operators: string[], terms: Term[] = []): boolean {
  const isTerm = (part: Node): boolean => terms.some((term) => term.node === part);
  return preorder(node, (part) => (isTerm(part) ? [] : part.children)).some(
    (part) => !isTerm(part) && operators.includes(part.operator?.replace(/(?<=[*/%>])=$/, "") ?? ""),
  );
}
