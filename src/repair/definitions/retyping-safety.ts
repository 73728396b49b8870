import type { GoType } from "../../checker/go-type.ts";
import { Program } from "../../checker/program.ts";
import { isNumber, isText } from "../../semantic/kinds.ts";
import { isPointeeWrittenBetween } from "../../semantic/local-flow.ts";
import { isSelected, isWritten, writerOf, type Variable } from "../../semantic/variables.ts";
import type { Tally } from "../convert/use-tally.ts";
import { numberKeepsMeaning } from "./number-retyping.ts";

/** Whether the function does the same once the variable has another type, and no mere pointer to it, from its definition on. */
export async function keepsMeaning(program: Program, variable: Variable, type: GoType, tally: Tally): Promise<boolean> {
  const given = variable.object.type;
  const { acceptEither, needNewType } = tally;
  if (isNumber(given) && isNumber(type)) return numberKeepsMeaning(program, variable, type, tally);
  // An array is copied where it is assigned, and a function's result may differ from call to call.
  if (given.kind === "array") return needNewType.some(writerOf) && !acceptEither.some(isWritten);
  if (given.kind === "func" && needNewType.length > 1) return false;
  // A string is ranged over by character, and indexed by byte.
  const isRecut = given.kind !== type.kind && [given, type].some(isText);
  const hasRunes = [given, type].some(({ elem }) => elem?.basic === "rune");
  if (isRecut && acceptEither.some((use) => hasRunes || use.parent?.type === "range_clause")) return false;
  if (given.kind === type.kind) return true;
  if (["pointer", "slice"].includes(given.kind) && !(await keepsContents(program, variable))) return false;
  return acceptEither.every((use) => !isWritten(use) && !isSelected(use) && given.kind !== "int");
}

/** Whether what a pointer or slice leads to is the same at each use as at its definition. */
async function keepsContents(program: Program, { name, uses }: Variable): Promise<boolean> {
  const answers = await Promise.all(uses.map((use) => isPointeeWrittenBetween(program, name, name, use)));
  return answers.every((answer) => answer === "no");
}
