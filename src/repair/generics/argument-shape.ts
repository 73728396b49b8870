import { identical, type GoType } from "../../checker/go-type.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { sliceOf } from "../convert/collections.ts";
import { findRoutes, proposeRoutes } from "../convert/search.ts";
import { valueAt, type Value } from "../convert/step.ts";
import { pointee, soleResult } from "../../semantic/kinds.ts";
import { patternOf, typeParamsIn, unify, type Instance } from "./inference.ts";

/** An argument that no type argument could make fit, such as an array for a `[]E`. */
export async function ofMisshapen(
  context: RuleContext,
  { name, generic, call }: Instance,
): Promise<Diagnosis | undefined> {
  const { program } = context;
  for (const [index, node] of call?.args.entries() ?? []) {
    const declared = call && patternOf(generic.type, call, index);
    const [core, ...others] = declared?.kind === "typeParam" ? await program.terms(declared) : [];
    const pattern = core && others.length === 0 ? core.type : declared;
    const value = await valueAt(context, node);
    if (!pattern || !value || value.type.kind === "nil" || value.type.kind === "typeParam") continue;
    const fits = (type: GoType): boolean => unify(generic.typeParams, pattern, type, node).length > 0;
    if (typeParamsIn(pattern).length === 0 || pattern.kind === "interface") continue;
    if (fits(value.type) && !differsInSignature(value.type, pattern)) continue;
    const type = pattern.kind === "func" ? undefined : (await neighboursOf(context, value)).find(fits);
    const goal = type && { context, type, site: node };
    return {
      at: node,
      message: `${quote(node)} is ${aType(value.type)}, but ${quote(name)} needs ${aType(pattern)}`,
      explanation: isLessForThreeWay(value.type, pattern)
        ? "This function says whether one value is less than another, but a three-way comparison is needed, as `cmp.Compare` gives: negative, zero or positive."
        : "No choice of type arguments makes these the same.",
      candidates: goal ? await proposeRoutes(await findRoutes(value, goal), goal) : [],
    };
  }
  return undefined;
}

/** Whether two function types differ in a part that has no type parameter in it. */
function differsInSignature(given: GoType, pattern: GoType): boolean {
  return (["params", "results"] as const).some((part) =>
    pattern[part]?.some(
      ({ type }, index) => typeParamsIn(type).length === 0 && !identical(type, given[part]?.[index]?.type),
    ),
  );
}

function isLessForThreeWay(given: GoType, pattern: GoType): boolean {
  return (
    pattern.params?.length === 2 &&
    given.results?.[0]?.type.kind === "bool" &&
    pattern.results?.[0]?.type.kind === "int"
  );
}

/** The types that are one `*`, `&`, `[:]` or call away. */
async function neighboursOf(context: RuleContext, { type }: Value): Promise<GoType[]> {
  const array = pointee(type);
  const neighbours = [
    array.kind === "array" && array.elem ? await sliceOf(context, array.elem) : undefined,
    type.kind === "pointer" ? type.elem : soleResult(type),
    type.untyped ? undefined : await context.program.pointerTo(type),
  ];
  return neighbours.filter((neighbour) => neighbour !== undefined);
}
