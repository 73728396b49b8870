import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { converted } from "../../syntax/code.ts";
import { areRivals, isBasic, isDuration, isInteger, isNumber, pointee } from "../../semantic/kinds.ts";
import { soleValueOf } from "../../semantic/local-flow.ts";
import { typedLeaves } from "../../semantic/operands.ts";
import { listed, quote } from "../../fix/quote.ts";
import { isNanoseconds, isQuotientOfDurations, returnsToDuration } from "../numbers/nanoseconds.ts";
import { partsToConvert, withConversions } from "../numbers/number-conversion.ts";
import { lossOf } from "../../semantic/number-range.ts";
import { throughConcatenation } from "./concatenation.ts";
import { conversion } from "./conversion.ts";
import type { Goal, Step, Value } from "./step.ts";
import { isTextItself, textMethod } from "./to-text.ts";

export async function convertNumber(value: Value, goal: Goal): Promise<Step[]> {
  const { program } = goal.context;
  const { type: from, node } = value;
  const { type: to } = goal;
  if (from.kind === "typeParam" || to.kind === "typeParam") return convertGeneric(value, goal);
  if (!isNumber(from) || !isNumber(to) || from.untyped) return [];
  const isKnown = await isUnitKnown(program, value, to);
  const isAsked = goal.place?.place === "conversion";
  if (!isKnown && !isAsked && (areRivals(from, to) || isDuration(from) || isDuration(to))) return [];

  const isTooLate =
    node && isInteger(from) && to.kind === "float" && (await soleValueOf(program, node))?.operator === "/";
  const whole = conversion(value, to, isTooLate ? "The division has already dropped the fraction." : undefined);
  if (!node) return [whole];
  const parts = await partsToConvert(program, node, from, to);
  const result: Value = { type: to, write: (draft) => withConversions(draft, node, parts, to) };
  if (parts[0] === node) return [{ ...whole, result }];
  const late =
    to.kind === "float" && node.text.includes("/")
      ? "The division drops the fraction first."
      : `It can overflow ${quote(from)} first.`;
  return [
    {
      ...whole,
      result,
      action: `convert ${parts.length > 2 ? "the operands" : listed(parts.map(quote))} to ${quote(to)}`,
    },
    { ...whole, action: `convert the result to ${quote(to)}`, consequence: late, rank: "last" },
  ];
}

async function isUnitKnown(program: Program, { node, type }: Value, to: GoType): Promise<boolean> {
  if (!node || (areRivals(type, to) && isDuration(to))) return false;
  if (isDuration(to)) return isNanoseconds(program, node);
  return isDuration(type) && ((await isQuotientOfDurations(program, node)) || returnsToDuration(program, node));
}

async function convertGeneric(value: Value, { context, type }: Goal): Promise<Step[]> {
  const membersOf = async (one: GoType): Promise<GoType[]> =>
    one.kind === "typeParam" ? (await context.program.terms(one)).map((term) => term.type) : [one];
  const [sources, targets] = await Promise.all([membersOf(value.type), membersOf(type)]);
  const all = [...sources, ...targets];
  if (sources.length === 0 || targets.length === 0 || value.type.untyped) return [];
  if (all.every(({ kind }) => kind === "string")) return [conversion(value, type)];
  if (!all.every((one) => isNumber(one) && !isDuration(one))) return [];
  const losses = await Promise.all(
    sources.flatMap((from) => targets.map((to) => lossOf(context.program, from, to, value.node))),
  );
  const isLossless = losses.every((loss) => loss === "nothing");
  return [
    conversion(
      value,
      type,
      isLossless ? undefined : `For some type arguments, the value may not fit in ${quote(type)}.`,
    ),
  ];
}

/** A conversion that changes only the type's name or its struct tags. */
export async function convertPlainly(value: Value, goal: Goal): Promise<Step[]> {
  const { program } = goal.context;
  const [from, to] = [value.type, goal.type];
  if (from.kind !== to.kind || isNumber(from) || ["interface", "typeParam"].includes(to.kind)) return [];
  if (!(await program.relation(from, to)).convertible) return [];
  const [source, target] = [pointee(from), pointee(to)];
  const isAsked = goal.place?.place === "conversion";
  const hidesUnit = areRivals(source, target) || (source !== from && (isDuration(source) || isDuration(target)));
  if (!isAsked && isBasic(source) && hidesUnit) return [];
  const fields = await program.fields(source);
  if (source.kind === "struct" && fields.length === 0) return [];
  // A struct around one number is often a unit.
  const isWrapper =
    fields.length === 1 && fields.every((field) => isNumber(field.type)) && from === source && areRivals(from, to);
  if (isWrapper)
    return [conversion(value, to, "The number is kept as it is, which is wrong if the types stand for two units.")];
  const method = to.kind === "string" && identical(to, to.underlying) ? await textMethod(value, goal) : undefined;
  const skips = method && !(await isTextItself(value, method, goal));
  const skipped = skips ? `\`${method}\` may give other text than the string holds.` : undefined;
  const step: Step = { ...conversion(value, to, skipped), rank: method ? "last" : undefined };
  if (value.node && typedLeaves(value.node).length > 1) return [step];
  const result = await throughConcatenation(value, goal, async (code, draft) => converted(await draft.type(to), code));
  return [result ? { ...step, result } : step];
}
