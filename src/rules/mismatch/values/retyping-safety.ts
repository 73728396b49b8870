import type { GoType } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { asCall, callAround, unaryOperand, unparenthesized, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { COMPARISONS } from "./demand.ts";
import { isInteger, isNumber, pointsTo } from "./kinds.ts";
import { isUntypedConstant } from "./number-conversion.ts";
import { lossOf, widthOf } from "./number-range.ts";
import type { Tally } from "./use-tally.ts";
import { isSelected, isWritten, oppositeOf, sameCode, writerOf, type Variable } from "./variables.ts";

/** Whether the function does the same once the variable has another type from its definition on. */
export async function keepsMeaning(program: Program, variable: Variable, type: GoType, tally: Tally): Promise<boolean> {
  const given = variable.object.type;
  const { indifferent, wanting } = tally;
  // A copy that is assigned and then edited would, as a pointer, edit the original.
  if (pointsTo(type, given))
    return indifferent.every(isSelected) && !(wanting.some(writerOf) && indifferent.some(isWritten));
  if (pointsTo(given, type)) return mayCopyEarly(variable, type, tally);
  if (isNumber(given) && isNumber(type)) return numberKeepsMeaning(program, variable, type, tally);
  // An array is copied where it is assigned, and a function's result may differ from call to call.
  if (given.kind === "array") return wanting.some(writerOf) && !indifferent.some(isWritten);
  if (given.kind === "func" && wanting.length > 1) return false;
  if (given.kind === "pointer" && variable.value?.type !== "identifier" && !isUsedAtOnce(variable)) return false;
  return (
    given.kind === type.kind || indifferent.every((use) => !isWritten(use) && !isSelected(use) && given.kind !== "int")
  );
}

/** A dereference that moves up to the definition misses whatever is written through the pointer in between. */
function mayCopyEarly(variable: Variable, type: GoType, { indifferent }: Tally): boolean {
  const { value, uses } = variable;
  const target = value && unaryOperand(value, "&");
  if (!value || !indifferent.every(isSelected)) return false;
  if (target && unparenthesized(target).type === "composite_literal") return true;
  // A loop's own variable is a counter, not a way to change what it starts from.
  if (target && variable.declaration.parent?.type === "for_clause" && isNumber(type)) return true;
  // A second name for a pointer is of no use, but a working copy is.
  if (value.type === "identifier" && indifferent.length === 0) return isUsedAtOnce(variable);
  const isStoredBack = uses.some((use) => sameCode(unaryOperand(oppositeOf(use) ?? use, "*"), value));
  if (uses.some(writerOf)) return isStoredBack && isUsedAtOnce(variable);
  if (type.kind === "slice" || type.kind === "map") return target !== undefined || isUsedAtOnce(variable);
  return (
    target !== undefined && (type.kind === "pointer" || !uses.some(isWritten)) && !isWrittenLater(variable, target)
  );
}

/** Whether the next statement has a use, so that no call can change what the pointer leads to before that. */
export function isUsedAtOnce({ declaration, uses: [first] }: Variable): boolean {
  const between = declaration
    .closest("statement_list")
    ?.children.filter(({ start, end }) => start >= declaration.end && end < (first?.start ?? 0));
  return between?.every((statement) => !statement.descendants("call_expression").some((call) => asCall(call))) ?? false;
}

export function isWrittenLater({ declaration }: Variable, source: Node): boolean {
  const later = declaration.closest("statement_list")?.descendants(source.type) ?? [];
  return later.some((node) => node.start > source.start && sameCode(node, source) && isWritten(node));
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
