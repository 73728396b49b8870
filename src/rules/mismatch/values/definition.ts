import { identical, type GoType } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { converted } from "../../../syntax/code.ts";
import { asCall, callAround, unaryOperand, unparenthesized, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { propose } from "../../fixing/draft.ts";
import { aType, quote } from "../../fixing/quote.ts";
import type { Candidate, RuleContext, Wording } from "../../rule.ts";
import { findRoutes, labelOfRoute } from "../steps/search.ts";
import { valueAt, type Route } from "../steps/step.ts";
import { COMPARISONS, demandOn } from "./demand.ts";
import { areRivals, isDuration, isInteger, isNumber, pointsTo } from "./kinds.ts";
import { labelOf } from "./label.ts";
import { isUntypedConstant } from "./number-conversion.ts";
import { lossOf } from "./number-range.ts";
import { isSelected, isWritten, sameCode, variableOf, writerOf, type Variable } from "./variables.ts";

/** A fix where a local variable is defined, and whether the code speaks for it over a fix at the use. */
export interface Retyping {
  candidate: Candidate;
  isPreferred: boolean;
}

/** The uses of a variable, by what they ask of its type. */
interface Tally {
  /** They need the new type, and are errors today. */
  wanting: Node[];
  /** They compile with either type. */
  indifferent: Node[];
}

/** Gives the variable that `use` names the wanted type from the start, if no use needs the type that it has. */
export async function retype(context: RuleContext, use: Node, wanted: GoType): Promise<Retyping[]> {
  const { program } = context;
  const variable = await variableOf(program, use);
  if (variable?.object.kind !== "local" || !["short_var_declaration", "var_spec"].includes(variable.declaration.type))
    return [];
  const given = variable.object.type;
  const type = wanted.kind === "interface" ? await program.pointerTo(given) : wanted;
  if (identical(given, type) || !(await program.relation(type, wanted)).assignable) return [];
  const tally = await tallyUses(program, variable, type);
  if (!tally || tally.wanting.length === 0) return [];
  const isReverting = context.isChanged(variable.declaration) && !context.isChanged(use);
  if (isReverting && (variable.declaration.field("type") ?? !isNumber(given))) return [];

  const isSeveral = tally.wanting.length > 1;
  const candidates = await proposeRetyping(context, variable, type, tally);
  const isPreferred = isSeveral || (await speaksForDefinition(program, variable, type));
  const wording = isSeveral ? wordingFor(variable, type, tally) : undefined;
  return candidates.map((candidate) => ({ candidate: { ...candidate, wording }, isPreferred }));
}

async function tallyUses(program: Program, { uses, object }: Variable, type: GoType): Promise<Tally | undefined> {
  const tally: Tally = { wanting: [], indifferent: [] };
  for (const use of uses) {
    const demand = await demandOn(program, use);
    const fitsNow = !demand || (await program.relation(object.type, demand)).assignable;
    if (!fitsNow && (await program.relation(type, demand)).assignable) tally.wanting.push(use);
    else if (!demand || (await isPrintedAlike(program, use, object.type, type))) tally.indifferent.push(use);
    else return undefined;
  }
  return tally;
}

/** An integer that is only printed shows the same digits in any plain integer type. */
async function isPrintedAlike(program: Program, use: Node, given: GoType, type: GoType): Promise<boolean> {
  const wanted = await program.wanted(use);
  const isPrinted =
    wanted?.type.empty === true && /^(?:[SF]?print|Print|Error|Fatal|Log)(?:f|ln)?$/i.test(wanted.owner ?? "");
  return isPrinted && isInteger(given) && isInteger(type) && !given.named && !type.named;
}

async function proposeRetyping(
  context: RuleContext,
  variable: Variable,
  type: GoType,
  tally: Tally,
): Promise<Candidate[]> {
  const { program } = context;
  const { name, value, declaration, object } = variable;
  if (!(await keepsMeaning(program, variable, type, tally))) return [];
  const label = labelOf([`declare ${quote(name)} as ${aType(type)}`]);
  const written = declaration.field("type");
  const isConstant = value !== undefined && (await isUntypedConstant(program, value));
  if (written && (declaration.fields("name").length > 1 || (value && !isConstant))) return [];

  if (written && pointsTo(type, object.type)) {
    const statement = declaration.parent;
    if (value || object.type.kind !== "struct" || statement?.type !== "var_declaration" || tally.wanting.length < 2)
      return [];
    return propose(context, name, label, (draft) => draft.replace(statement, `${name.text} := &${written.text}{}`));
  }
  if (written || isConstant) {
    const isAlike = isNumber(type)
      ? isNumber(object.type) && !isDuration(object.type)
      : type.kind === object.type.kind && type.basic;
    const isZero = !value || value.text === "0";
    if (!isAlike || areRivals(type, object.type) || (isDuration(type) && !isZero)) return [];
    return propose(context, name, label, async (draft) => {
      if (written) draft.replace(written, await draft.type(type));
      else if (value && type.identity === "float64" && /^(0|[1-9]\d*)$/.test(value.text))
        draft.insert(value.path, value.end, ".0");
      else if (value) draft.rewrite(value, converted(await draft.type(type), value));
    });
  }
  const route = value && (await routeAtDefinition(context, variable, value, type));
  if (!route) return [];
  const { title, ...safety } = labelOfRoute(route);
  return propose(context, value, { ...safety, title: `${title} where ${quote(name)} is defined` }, async (draft) => {
    draft.rewrite(value, await route.result.write(draft));
  });
}

async function routeAtDefinition(
  context: RuleContext,
  variable: Variable,
  site: Node,
  type: GoType,
): Promise<Route | undefined> {
  const value = await valueAt(context, site);
  // Parsing and copying loops belong where the other type is needed, and a guard may stand between here and there.
  const isInPlace =
    value &&
    (value.type.kind !== "string" || ["string", "slice"].includes(type.kind)) &&
    !(value.type.kind === type.kind && ["slice", "map"].includes(type.kind) && !identical(value.type.elem, type.elem));
  const [route] = isInPlace ? await findRoutes(value, { context, type, site }) : [];
  if (!route || !identical(route.result.type, type)) return undefined;
  if (!pointsTo(type, variable.object.type) || unparenthesized(site).type === "composite_literal") return route;
  if (!isCopiedByMistake(variable, site)) return undefined;
  const consequence = `Changes through ${quote(variable.name)} now reach ${quote(site)}.`;
  return { ...route, steps: route.steps.map((step) => ({ ...step, consequence })) };
}

/** `t := tasks[i]` may be a slip for `&tasks[i]`, unless the copy is edited or kept as a snapshot. */
function isCopiedByMistake({ uses, object, declaration }: Variable, source: Node): boolean {
  if (object.type.kind !== "struct" || !["index_expression", "selector_expression"].includes(source.type)) return false;
  const later =
    declaration
      .closest("statement_list")
      ?.descendants(source.type)
      .filter(({ start }) => start > source.start) ?? [];
  return !uses.some(isWritten) && !later.some((node) => sameCode(node, source) && isWritten(node));
}

/** Whether the uses that compile either way would also do the same either way. */
async function keepsMeaning(
  program: Program,
  variable: Variable,
  type: GoType,
  { indifferent, wanting }: Tally,
): Promise<boolean> {
  const { object, value, uses } = variable;
  const given = object.type;
  const isLiteral =
    value !== undefined && unparenthesized(unaryOperand(value, "&") ?? value).type === "composite_literal";
  if (pointsTo(type, given)) return indifferent.every((use) => isSelected(use) && !writerOf(use));
  // A value that is passed on is copied there; moving the copy up would miss what is written in between.
  if (pointsTo(given, type))
    return isLiteral
      ? indifferent.every(isSelected)
      : Boolean(value && unaryOperand(value, "&")) &&
          uses.every((use) => !isWritten(use) && (isSelected(use) || wanting.includes(use)));
  if (given.kind === "array")
    return !value || unparenthesized(value).type !== "call_expression"
      ? indifferent.every((use) => !isWritten(use))
      : false;
  if (!isNumber(given) || !isNumber(type))
    return indifferent.length === 0 && (given.kind !== "func" || wanting.length === 1);

  const isConstant = !value || (await isUntypedConstant(program, value));
  const loss = isConstant && isInteger(given) ? "nothing" : await lossOf(program, given, type, value);
  if (loss !== "nothing" && loss !== "on32Bits") return indifferent.length === 0 && !uses.some(writerOf);
  // A variable that is counted down or subtracted from may need its sign, and one that is shifted or negated its width.
  const changesKind = given.kind !== type.kind || (isConstant && (type.bits ?? 0) < (given.bits ?? 0));
  return indifferent.every((use) => !changesKind || isHarmless(use));
}

function isHarmless(use: Node): boolean {
  const { parent } = withParentheses(use);
  const writer = writerOf(use);
  if (writer) return writer.type === "inc_statement" || ["=", "+=", "|="].includes(writer.operator ?? "");
  return (
    COMPARISONS.includes(parent?.operator ?? "") || parent?.type === "index_expression" || callAround(use) !== undefined
  );
}

/** With one error, either place would do. The definition is better where it is what loses the value, or is the usual style. */
async function speaksForDefinition(
  program: Program,
  { value, object, uses }: Variable,
  type: GoType,
): Promise<boolean> {
  const given = object.type;
  if (!value) return isInteger(given) && type.kind === "float" && uses.some(writerOf);
  if (pointsTo(type, given) || pointsTo(given, type)) return true;
  if (!isNumber(given)) return given.kind === "func" || asCall(value) === undefined;
  if (await isUntypedConstant(program, value)) return true;
  return (
    (type.kind === "float" && value.descendants("binary_expression").some(({ operator }) => operator === "/")) ||
    !asCall(value)
  );
}

function wordingFor({ name, object }: Variable, type: GoType, { wanting }: Tally): Wording {
  return {
    at: name,
    message: `${quote(name)} is ${aType(object.type)}, but ${wanting.length === 2 ? "both" : `all ${wanting.length}`} of its uses that need a type need ${aType(type)}`,
    explanation: "A variable keeps the type that it is defined with, so one change here repairs every use.",
    related: wanting.slice(0, 5).map((at) => ({ at, message: `${aType(type)} is needed here` })),
  };
}
