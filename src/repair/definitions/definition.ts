import { identical, isError, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { converted } from "../../syntax/code.ts";
import { unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate, Wording } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { uncopyablePart } from "../maps/element.ts";
import { conversion } from "../convert/conversion.ts";
import { findRoutes, labelOfRoute } from "../convert/search.ts";
import { isAssignable, valueAt, type Route, type Step } from "../convert/step.ts";
import { snapshotNote } from "../aliasing/early-copy.ts";
import { areRivals, isBasic, isDuration, isInteger, isNumber, isText, pointsTo } from "../../semantic/kinds.ts";
import { labelOf } from "../../fix/label.ts";
import { isUntyped, isUntypedConstant, partsToConvert } from "../numbers/number-conversion.ts";
import { widthOf } from "../numbers/number-range.ts";
import { hasIdleUse } from "./number-retyping.ts";
import { typedLeaves } from "../../semantic/operands.ts";
import { isMeantAsOriginal } from "../aliasing/original.ts";
import { keepsMeaning } from "./retyping-safety.ts";
import { adjustmentsFor, isRunningSum } from "./running-sum.ts";
import { tallyUses, type Tally } from "../convert/use-tally.ts";
import { isAddressed, isSelected, variableOf, writerOf, type Variable } from "../../semantic/variables.ts";

/** A fix where a local variable is defined, and whether the code speaks for it over a fix at the use. */
export interface Retyping {
  candidate: Candidate;
  isPreferred: boolean;
}

/** Gives the variable that `use` names the wanted type from the start, if no use needs the type that it has. */
export async function retype(context: RuleContext, use: Node, wanted: GoType): Promise<Retyping[]> {
  const { program } = context;
  const variable = await variableOf(program, use);
  // An error stays an error for as long as it can.
  if (
    !variable ||
    isError(variable.object.type) ||
    !["short_var_declaration", "var_spec"].includes(variable.declaration.type)
  )
    return [];
  const { declaration, object } = variable;
  const type = wanted.kind === "interface" ? await program.pointerTo(object.type) : wanted;
  if (identical(object.type, type) || !(await program.relation(type, wanted)).assignable) return [];
  if (wouldRevert(context, variable, use) && (declaration.field("type") ?? !isNumber(object.type))) return [];
  const tally = await tallyUses(program, variable, type);
  if (!tally || tally.wanting.length === 0) return [];
  const isSum = isRunningSum(variable, type, tally);
  if (tally.dissenting.length > 0 && !isSum) return [];
  if (!(await keepsMeaning(context, variable, type, tally))) return [];

  const isSeveral = tally.wanting.length > 1;
  const isPreferred = isSeveral || isSum || (await speaksForDefinition(program, variable, type));
  const isConstant = isBasic(type) && variable.value && (await isUntypedConstant(program, variable.value));
  const isPlain = declaration.field("type") ?? isConstant;
  if (!isPlain && tally.dissenting.length > 0) return [];
  const candidates = await (isPlain ? redeclare(context, variable, type, tally) : changeValue(context, variable, type));
  const wording = isSeveral ? wordingFor(variable, type, tally) : undefined;
  return candidates.map((candidate) => ({ candidate: { ...candidate, wording }, isPreferred }));
}

/** Whether the change under review altered a variable's definition and left this use, which is then the one to repair. */
export function wouldRevert(context: RuleContext, { declaration }: Variable, use: Node): boolean {
  return context.isChanged(declaration) && !context.isChanged(use);
}

/** The same as `retype`, for the one variable that an expression has its type from, as `n` in `n*2 + 1` or `text` in `text[1:]`. */
export async function retypeSources(context: RuleContext, expression: Node, wanted: GoType): Promise<Retyping[]> {
  const sliced = expression.type === "slice_expression" ? expression.field("operand") : undefined;
  const [first, ...others] = typedLeaves(sliced ?? expression);
  if (!first || others.some(({ text }) => text !== first.text)) return [];
  const retypings = await retype(context, first, wanted);
  return first === unparenthesized(expression) ? retypings : retypings.filter(({ isPreferred }) => isPreferred);
}

/** For `var n int` or `n := 0`, where the type is only a choice. */
async function redeclare(context: RuleContext, variable: Variable, type: GoType, tally: Tally): Promise<Candidate[]> {
  const { name, value, declaration, object } = variable;
  const given = object.type;
  const label = labelOf([`declare ${quote(name)} as ${aType(type)}`]);
  const written = declaration.field("type");
  if (declaration.fields("name").length > 1 && written) return [];
  if (value && !(await isUntypedConstant(context.program, value))) return [];
  if (written && pointsTo(type, given)) {
    const statement = declaration.parent;
    if (given.kind !== "struct" || statement?.type !== "var_declaration" || tally.wanting.length < 2) return [];
    return propose(context, name, label, (draft) => draft.replace(statement, `${name.text} := &${written.text}{}`));
  }
  const isAlike = isNumber(type) ? isNumber(given) && !isDuration(given) : isBasic(type) && type.kind === given.kind;
  const isAlwaysZero = (!value || value.text === "0") && tally.indifferent.every((use) => !writerOf(use));
  if (!isAlike || areRivals(type, given) || (isDuration(type) && !(isAlwaysZero && tally.wanting.some(writerOf))))
    return [];
  const adjustments = await adjustmentsFor(context.program, tally.dissenting, given, type);
  const cuts = adjustments.some(({ to }) => to === given)
    ? "The fraction of the whole sum is dropped, not rounded."
    : undefined;
  return propose(context, name, labelOf([label.title], [cuts]), async (draft) => {
    for (const { node, to } of adjustments) draft.rewrite(node, converted(await draft.type(to), node));
    if (written) draft.replace(written, await draft.type(type));
    else if (value && type.identity === "float64" && /^(0|[1-9]\d*)$/.test(value.text))
      draft.insert(value.path, value.end, ".0");
    else if (value) draft.rewrite(value, converted(await draft.type(type), value));
  });
}

async function changeValue(context: RuleContext, variable: Variable, type: GoType): Promise<Candidate[]> {
  const { name, value } = variable;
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
  if (!value || needsStatements(value.type, type)) return undefined;
  // A `[]byte` may be assigned to a type that is defined from it, but a new variable would not take that type.
  const renamed = value.type.kind === type.kind && type.named && (await isAssignable({ context }, value.type, type));
  const step = conversion(value, type);
  const [route] = renamed ? [{ steps: [step], result: step.result }] : await findRoutes(value, { context, type, site });
  if (!route || !identical(route.result.type, type)) return undefined;
  if (pointsTo(value.type, type)) return withConsequence(route, snapshotNote(variable));
  if (!pointsTo(type, value.type) || unparenthesized(site).type === "composite_literal") return route;
  if (!value.addressable || !(await isMeantAsOriginal(context, variable, site))) return undefined;
  return withConsequence(route, `Changes through ${quote(variable.name)} now reach ${quote(site)}.`);
}

function withConsequence(route: Route, consequence: string | undefined): Route {
  const added = (step: Step): Step => ({ ...step, consequence: [step.consequence, consequence].join(" ").trim() });
  return consequence ? { ...route, steps: route.steps.map(added) } : route;
}

/** Parsing and copying belong where the other type is needed, since a guard may stand before that. */
function needsStatements(given: GoType, type: GoType): boolean {
  if (given.kind === "string") return type.kind !== "string" && !isText(type);
  return given.kind === type.kind && ["slice", "map"].includes(type.kind) && !identical(given.elem, type.elem);
}

/** With one error, either place would do. The definition is better where it loses the value, or is the usual style. */
async function speaksForDefinition(program: Program, variable: Variable, type: GoType): Promise<boolean> {
  const { value, object, uses } = variable;
  const given = object.type;
  if (!value) return isInteger(given) && type.kind === "float" && uses.some(writerOf);
  if (pointsTo(type, given)) return true;
  if (pointsTo(given, type)) {
    const original = unaryOperand(value, "&");
    // `p := &T{}` is the usual style, so the `&` too many is that of `&p`.
    const isTwice = original?.type === "composite_literal" && uses.some(isAddressed);
    return original ? !isTwice : value.type === "identifier";
  }
  // An array that is given a slice, a mere second name, or a copy that must not be made was meant to change type.
  if (given.kind === "array") return uses.some(writerOf);
  if (value.type === "identifier" && !uses.some(isSelected) && !(isNumber(given) && uses.some(writerOf))) return true;
  if (!isNumber(given) || !isNumber(type))
    return (await uncopyablePart(program, given)) !== undefined && value.type !== "composite_literal";
  if (await hasIdleUse(program, variable, type)) return true;
  // A counter stays whole, whatever it is then used to divide.
  if (type.kind === "float" && uses.some((use) => writerOf(use)?.type === "inc_statement")) return false;
  if (await isUntyped(program, value)) return true;
  const gains = type.kind === "float" || [32, 64].some((word) => widthOf(type, word) > widthOf(given, word));
  return gains && (await partsToConvert(program, value, given, type))[0] !== value;
}

function wordingFor({ name, object }: Variable, type: GoType, { wanting }: Tally): Wording {
  return {
    at: name,
    message: `${quote(name)} is defined as ${aType(object.type)}, but is used as ${aType(type)} in ${wanting.length} places`,
    explanation: "A variable keeps the type that it is defined with, so one change here repairs every use.",
    related: wanting.slice(0, 5).map((at) => ({ at, message: `${quote(name)} is used as ${aType(type)} here` })),
  };
}
