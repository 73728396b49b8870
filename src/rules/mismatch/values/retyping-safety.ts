import type { GoType } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { callAround, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import type { RuleContext } from "../../rule.ts";
import { uncopyablePart } from "../maps/element.ts";
import { COMPARISONS } from "./demand.ts";
import { isMeantAsCopy, isUsedAtOnce } from "./early-copy.ts";
import { isInteger, isNumber, pointsTo } from "./kinds.ts";
import { isUntypedConstant } from "./number-conversion.ts";
import { lossOf, widthOf } from "./number-range.ts";
import type { Tally } from "./use-tally.ts";
import { isSelected, isWritten, writerOf, type Variable } from "./variables.ts";

/** Whether the function does the same once the variable has another type from its definition on. */
export async function keepsMeaning(context: RuleContext, variable: Variable, type: GoType, tally: Tally): Promise<boolean> {
  const { program } = context;
  const given = variable.object.type;
  const { indifferent, wanting } = tally;
  // A copy that is assigned and then edited would, as a pointer, edit the original.
  if (pointsTo(type, given))
    return (
      (indifferent.every(isSelected) || (await uncopyablePart(program, given)) !== undefined) &&
      !(wanting.some(writerOf) && indifferent.some(isWritten))
    );
  if (pointsTo(given, type)) return isMeantAsCopy(context, variable, type, tally);
  if (isNumber(given) && isNumber(type)) return numberKeepsMeaning(program, variable, type, tally);
  // An array is copied where it is assigned, and a function's result may differ from call to call.
  if (given.kind === "array") return wanting.some(writerOf) && !indifferent.some(isWritten);
  if (given.kind === "func" && wanting.length > 1) return false;
  if (given.kind === "pointer" && variable.value?.type !== "identifier" && !isUsedAtOnce(variable)) return false;
  return (
    given.kind === type.kind || indifferent.every((use) => !isWritten(use) && !isSelected(use) && given.kind !== "int")
  );
}

async function numberKeepsMeaning(
  program: Program,
  { object, value, uses }: Variable,
  type: GoType,
  { indifferent }: Tally,
): Promise<boolean> {
  const given = object.type;
  const isConstant = !value || (await isUntypedConstant(program, value));
  const loss = isConstant && isInteger(given) ? "nothing" : await lossOf(program, given, type, value);
  if (loss !== "nothing" && loss !== "on32Bits") return indifferent.length === 0 && !uses.some(writerOf);
  // A variable that is counted down may need its sign, one that is shifted its width, and one that is divided its kind.
  const widens =
    isInteger(type) && widthOf(type, 64) >= widthOf(given, 64) && (type.kind === "int" || given.kind === "uint");
  return (isInteger(given) ? widens : type.kind === "float") || indifferent.every(isHarmless);
}

function isHarmless(use: Node): boolean {
  const { parent } = withParentheses(use);
  const writer = writerOf(use);
  if (writer) return writer.type === "inc_statement" || ["=", "+=", "|="].includes(writer.operator ?? "");
  const isIndex = parent?.type === "index_expression" || parent?.type === "slice_expression";
  return COMPARISONS.includes(parent?.operator ?? "") || isIndex || callAround(use) !== undefined;
}
