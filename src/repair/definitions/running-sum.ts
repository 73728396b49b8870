import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { isInteger } from "../../semantic/kinds.ts";
import { COMPARISONS } from "../../semantic/operands.ts";
import { oppositeOf, writerOf, type Variable } from "../../semantic/variables.ts";
import type { Tally } from "../convert/use-tally.ts";
import { calculationAround, termsOf } from "../numbers/arithmetic.ts";
import { demandOnResult } from "../numbers/demand.ts";

/** Whether floats are added up in an integer. Converting them where they are added would cut every one. */
export function isRunningSum({ object }: Variable, type: GoType, { needNewType }: Tally): boolean {
  return (
    isInteger(object.type) &&
    type.kind === "float" &&
    needNewType.some((use) => (writerOf(use)?.operator ?? "=") !== "=")
  );
}

export interface Adjustment {
  node: Node;
  to: GoType;
}

/** The conversions that uses of a sum need once it is a float: of their other operands, or else of the sum back. */
export async function adjustmentsFor(
  program: Program,
  uses: Node[],
  integer: GoType,
  float: GoType,
): Promise<Adjustment[]> {
  const adjustments = uses.map(async (use): Promise<Adjustment[]> => {
    const added = writerOf(use) && oppositeOf(use);
    if (added) return [{ node: added, to: float }];
    const { parent } = withParentheses(use);
    const calculation = parent?.type === "binary_expression" ? calculationAround(parent) : undefined;
    const isTest = COMPARISONS.includes(calculation?.operator ?? "");
    const demand = calculation && !isTest ? await demandOnResult(program, calculation) : undefined;
    const terms = calculation && !identical(demand, integer) ? await termsOf(program, calculation) : undefined;
    if (!terms) return [{ node: use, to: integer }];
    return terms
      .filter(({ node, type }) => isInteger(type) && !type.untyped && !contains(node, use))
      .map(({ node }) => ({ node, to: float }));
  });
  return (await Promise.all(adjustments)).flat();
}
