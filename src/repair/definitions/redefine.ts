import { identical, type GoType } from "../../checker/go-type.ts";
import { converted } from "../../syntax/code.ts";
import { unparenthesized } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { areRivals, isBasic, isDuration, isNumber, isText, pointsTo } from "../../semantic/kinds.ts";
import { writerOf, type Variable } from "../../semantic/variables.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import { conversion } from "../convert/conversion.ts";
import { findRoutes, labelOfRoute } from "../convert/search.ts";
import { isAssignable, valueAt, type Route } from "../convert/step.ts";
import type { Tally } from "../convert/use-tally.ts";
import { isUntypedConstant } from "../numbers/number-conversion.ts";
import { adjustmentsFor } from "./running-sum.ts";

/** The fix that gives a variable another type where it is defined. */
export async function redefine(
  context: RuleContext,
  variable: Variable,
  type: GoType,
  tally: Tally,
): Promise<Candidate[]> {
  const isConstant = isBasic(type) && variable.value && (await isUntypedConstant(context.program, variable.value));
  if (variable.declaration.field("type") ?? isConstant) return redeclare(context, variable, type, tally);
  return tally.needOldType.length > 0 ? [] : changeValue(context, variable, type);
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
    if (given.kind !== "struct" || statement?.type !== "var_declaration" || tally.needNewType.length < 2) return [];
    return propose(context, name, label, (draft) => draft.replace(statement, `${name.text} := &${written.text}{}`));
  }
  const isAlike = isNumber(type) ? isNumber(given) && !isDuration(given) : isBasic(type) && type.kind === given.kind;
  const isAlwaysZero = (!value || value.text === "0") && tally.acceptEither.every((use) => !writerOf(use));
  if (!isAlike || areRivals(type, given) || (isDuration(type) && !(isAlwaysZero && tally.needNewType.some(writerOf))))
    return [];
  const adjustments = await adjustmentsFor(context.program, tally.needOldType, given, type);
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
  const route = value && (await routeAtDefinition(context, value, type));
  if (!route) return [];
  const { title, ...rest } = labelOfRoute(route);
  return propose(context, value, { ...rest, title: `${title} where ${quote(name)} is defined` }, async (draft) => {
    draft.rewrite(value, await route.result.write(draft));
  });
}

async function routeAtDefinition(context: RuleContext, site: Node, type: GoType): Promise<Route | undefined> {
  const value = await valueAt(context, site);
  if (!value || needsStatements(value.type, type)) return undefined;
  // A `[]byte` may be assigned to a type that is defined from it, but a new variable would not take that type.
  const renamed = value.type.kind === type.kind && type.named && (await isAssignable({ context }, value.type, type));
  const step = conversion(value, type);
  const [route] = renamed ? [{ steps: [step], result: step.result }] : await findRoutes(value, { context, type, site });
  if (!route || !identical(route.result.type, type)) return undefined;
  const needsAddress = pointsTo(type, value.type) && unparenthesized(site).type !== "composite_literal";
  return needsAddress && !value.addressable ? undefined : route;
}

/** Parsing and copying belong where the other type is needed, since a guard may stand before that. */
function needsStatements(given: GoType, type: GoType): boolean {
  if (given.kind === "string") return type.kind !== "string" && !isText(type);
  return given.kind === type.kind && ["slice", "map"].includes(type.kind) && !identical(given.elem, type.elem);
}
