import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { statementAround } from "../../syntax/statements.ts";
import { SHIFTS } from "../../semantic/operands.ts";
import { sameCode } from "../../semantic/variables.ts";

/** Whether a function writes this kind of operation more often as `T(x) + 1` than as `T(x + 1)`. */
export async function convertsOperandsFirst(program: Program, operation: Node, type: GoType): Promise<boolean> {
  const family = (operator = ""): string => (SHIFTS.includes(operator) ? "shift" : operator);
  const others = (
    operation.closest("function_declaration", "method_declaration")?.descendants("binary_expression") ?? []
  ).filter((other) => other !== operation && family(other.operator) === family(operation.operator));
  const isConversion = async (node: Node): Promise<boolean> => {
    const callee = asCall(unparenthesized(node))?.callee;
    const facts = callee && (await program.expression(callee));
    return facts?.mode === "type" && identical(facts.type, type);
  };
  const votes = others.map(async (other) => {
    const constants = await Promise.all(
      other.children.map(async (side) => (await program.expression(side))?.mode === "constant"),
    );
    const operand = other.children[constants.indexOf(false)];
    if (!operand || !constants.includes(true)) return 0;
    return Number(await isConversion(operand)) - Number(await isConvertedTo(program, other, type));
  });
  return (await Promise.all(votes)).reduce((sum, vote) => sum + vote, 0) > 0;
}

/** Whether the same line already converts this operand to this type. */
export async function isConvertedElsewhere(program: Program, operand: Node, type: GoType): Promise<boolean> {
  const twins = statementAround(operand)
    .descendants(operand.type)
    .filter((other) => other !== operand && other.line === operand.line && sameCode(other, operand));
  return (await Promise.all(twins.map((twin) => isConvertedTo(program, twin, type)))).some(Boolean);
}

export async function isConvertedTo(program: Program, node: Node, type: GoType | undefined): Promise<boolean> {
  const place = await program.wanted(node);
  return place?.place === "conversion" && identical(place.type, type);
}
