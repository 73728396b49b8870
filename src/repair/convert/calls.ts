import * as schema from "../../checker/schemas.ts";
import { identical, isError, type GoType } from "../../checker/go-type.ts";
import { enclosed, suffixed } from "../../syntax/code.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import { soleResult } from "../../semantic/kinds.ts";
import { listed, quote } from "../../fix/quote.ts";
import { conversion } from "./conversion.ts";
import { derived, isAssignable, subject, type Goal, type Step, type Value } from "./step.ts";

export function callIt(value: Value, goal: Goal): Step[] {
  const type = soleResult(value.type);
  if (!type || (goal.type.kind === "func" && type.kind !== "func")) return [];
  const result = derived(value, type, (code) => suffixed(code, "()"));
  return [{ result, action: `call ${subject(value)}` }];
}

/** Converts a function, slice, map or string to the one defined type that gives it an interface's methods. */
export async function adapt(value: Value, goal: Goal): Promise<Step[]> {
  const { type } = goal;
  if (type.kind !== "interface" || isError(type) || !["func", "slice", "map", "string"].includes(value.type.kind))
    return [];
  const adapters = await adaptersOf(value, goal);
  // Where the interface's own package has an adapter, the others are for special uses.
  const official = adapters.filter(({ named }) => named?.package === type.named?.package);
  const choices =
    value.type.kind === "string" || (official.length === 1 && value.type.kind === "func") ? official : adapters;
  const [only] = choices;
  return only && choices.length === 1 ? [conversion(value, only)] : [];
}

export function adaptersOf({ type: given }: Value, { context, type, site }: Goal): Promise<GoType[]> {
  return context.program.ask("adapters", { at: site, given: given.id, wanted: type.id }, schema.list(schema.type));
}

/** The reverse of an adapter: the one method of a value that has the wanted signature, such as `ServeHTTP`. */
export async function selectMethod(value: Value, goal: Goal): Promise<Step[]> {
  const { kind, params = [] } = goal.type;
  if (kind !== "func" || params.length === 0 || value.type.kind === "func") return [];
  const methods = (await goal.context.program.methods(value.type)).filter(({ type }) =>
    identical(type, goal.type.underlying),
  );
  const [only, ...others] = methods;
  if (!only?.exported || others.length > 0) return [];
  const result = derived(value, goal.type, (code) => suffixed(code, `.${only.name}`));
  return [
    {
      result,
      action: `pass the method ${quote(only.name)} of ${subject(value)}`,
    },
  ];
}

/** Wraps a call in a function literal, where the call was meant to happen later. */
export async function deferCall(value: Value, goal: Goal): Promise<Step[]> {
  const { kind, params = [], results = [] } = goal.type;
  const call = value.node && asCall(unparenthesized(value.node));
  if (!call || kind !== "func" || params.length > 0 || value.type.kind === "func") return [];
  const given = value.type.kind === "tuple" ? (value.type.results ?? []).map(({ type }) => type) : [value.type];
  const fits = await Promise.all(
    results.map(async ({ type }, index) => given[index] && isAssignable(goal, given[index], type)),
  );
  if (given.length !== results.length || !fits.every(Boolean)) return [];
  const result = derived(value, goal.type, async (code, draft) => {
    const types = await Promise.all(results.map(({ type }) => draft.type(type)));
    const signature = types.length > 1 ? `(${types.join(", ")})` : types.join();
    return enclosed(signature === "" ? "func() { " : `func() ${signature} { return `, code, " }");
  });
  const late = listed(call.args.filter(({ type }) => !type.endsWith("_literal")).map(quote));
  const consequence = late === "" ? undefined : `The function reads ${late} when it runs, not now.`;
  return [{ result, action: "make the call inside a function literal", consequence }];
}
