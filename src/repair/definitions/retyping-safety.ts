import type { GoType } from "../../checker/go-type.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { uncopyablePart } from "../maps/element.ts";
import { isMeantAsCopy, isUsedAtOnce } from "../aliasing/early-copy.ts";
import { isNumber, isText, pointsTo } from "../../semantic/kinds.ts";
import { numberKeepsMeaning } from "./number-retyping.ts";
import type { Tally } from "../convert/use-tally.ts";
import { isSelected, isWritten, writerOf, type Variable } from "../../semantic/variables.ts";

/** Whether the function does the same once the variable has another type from its definition on. */
export async function keepsMeaning(
  context: RuleContext,
  variable: Variable,
  type: GoType,
  tally: Tally,
): Promise<boolean> {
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
  // A string is ranged over by character, and indexed by byte.
  const isRecut = given.kind !== type.kind && [given, type].some(isText);
  const hasRunes = [given, type].some(({ elem }) => elem?.basic === "rune");
  if (isRecut && indifferent.some((use) => hasRunes || use.parent?.type === "range_clause")) return false;
  if (given.kind === "func" && wanting.length > 1) return false;
  if (given.kind === "pointer" && variable.value?.type !== "identifier" && !(await isUsedAtOnce(context, variable)))
    return false;
  return (
    given.kind === type.kind || indifferent.every((use) => !isWritten(use) && !isSelected(use) && given.kind !== "int")
  );
}
