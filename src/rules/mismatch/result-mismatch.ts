import { isError, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { textOf } from "../../syntax/code.ts";
import { propose } from "../../fix/draft.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { nameAfter } from "../../fix/names.ts";
import { failIf, passError } from "../../fix/pass-error.ts";
import { aType, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { routeFor } from "../../repair/counts/hoisted-call.ts";
import {
  asReturning,
  endsInError,
  errorName,
  placesOfResults,
  receiveAs,
  resultList,
  resultNames,
  type Returning,
} from "../../repair/counts/results.ts";
import { takerOf, targetsOf } from "../../semantic/sole-value.ts";
import { wrongType } from "../../repair/interfaces/checked-assertion.ts";
import { contentsOf } from "../../semantic/holders.ts";
import { namesFor } from "../../fix/type-names.ts";
import { retype } from "../../repair/definitions/definition.ts";
import { isNumber } from "../../semantic/kinds.ts";
import { labelOf } from "../../fix/label.ts";
import { writeResultThrough } from "../../repair/aliasing/write-through.ts";
import { besideChange } from "../../repair/definitions/changed-definition.ts";

export const resultMismatch: ErrorRule = {
  name: "result-mismatch",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "One of a call's several results has the wrong type for its place",
    problem:
      "`return f()` or `x, err = f()` hands on all results at once, and one of them does not suit its place. " +
      "The fix converts that result, declares a local `x` with the result's type, or adds the `*` that `x` lacks.",
    reason: "A conversion takes one value, so a result has to be received into a variable before it can be converted.",
    wrong:
      'package example\n\nimport "io"\n\nfunc Send(w io.Writer, data []byte) (int64, error) {\n\treturn w.Write(data)\n}\n',
    right:
      'package example\n\nimport "io"\n\nfunc Send(w io.Writer, data []byte) (int64, error) {\n\tn, err := w.Write(data)\n\treturn int64(n), err\n}\n',
    silent: "There is no fix where the same mismatch of a single value would have none.",
  },
  async diagnose(error, context) {
    if (error.code !== "IncompatibleAssign" && error.code !== "InvalidIfaceAssign") return undefined;
    const { program } = context;
    const call = await asReturning(program, context.file(error.at.path)?.nodeAt(error.at));
    const places = call && call.results.length > 1 ? await placesOfResults(program, call.node) : [];
    const misfit = call && places.length === call.results.length ? await firstMisfit(program, call, places) : undefined;
    if (!call || !misfit) return undefined;
    const isAssertable = misfit.given.empty === true;
    const remedy = isAssertable ? "assert its type, in the `v, ok :=` form" : "make it the wanted type";
    const candidates = isAssertable
      ? await receiveAndAssert(context, call, misfit.wanted)
      : [...(await atTarget(context, call, misfit)), ...(await receiveAndConvert(context, call, places))];
    const target = targetsOf(takerOf(call.node))[misfit.index];
    return {
      at: call.node,
      message: `${quote(call.callee)} returns ${resultList(call.results)}, but ${aType(misfit.wanted)} is needed in place of the ${quote(misfit.given)}`,
      explanation: `Several results are handed on only as they are. Receive them into variables first, then take that one and ${remedy}.`,
      related: call.notes,
      candidates: target ? await besideChange(context, [target], candidates) : candidates,
    };
  },
};

interface Misfit {
  index: number;
  given: GoType;
  wanted: GoType;
}

/** In `x, err = f()`, it may be `x` that lacks its `*`, or was given the wrong type. */
async function atTarget(context: RuleContext, call: Returning, { index, given, wanted }: Misfit): Promise<Candidate[]> {
  const target = takerOf(call.node)?.field("left")?.children[index];
  if (!target) return [];
  const retyped = (await retype(context, target, given)).map(({ candidate }) => candidate);
  const fitsPointee =
    wanted.kind === "pointer" && wanted.elem && (await context.program.relation(given, wanted.elem)).assignable;
  return fitsPointee ? [...(await writeResultThrough(context, target)), ...retyped] : retyped;
}

async function firstMisfit(
  program: Program,
  { results }: Returning,
  places: (GoType | undefined)[],
): Promise<Misfit | undefined> {
  for (const [index, { type: given }] of results.entries()) {
    const wanted = places[index];
    if (wanted && !(await program.relation(given, wanted)).assignable) return { index, given, wanted };
  }
  return undefined;
}

async function receiveAndConvert(
  context: RuleContext,
  call: Returning,
  places: (GoType | undefined)[],
): Promise<Candidate[]> {
  const names: string[] = [];
  const routes = await Promise.all(
    call.results.map(({ type }, index) =>
      routeFor(context, call.node, type, places[index] ?? type, () => names[index] ?? ""),
    ),
  );
  if (!routes.every((route) => route !== undefined)) return [];
  const steps = routes.flatMap((route) => route.steps);
  // Only a conversion is sure to work on what a failed call returns, and to keep a zero a zero.
  const isPlain = routes.every(({ steps, result }, index) => {
    const type = call.results[index]?.type ?? result.type;
    return (
      steps.length === 0 ||
      (steps.length === 1 &&
        (type.kind === result.type.kind ? type.kind !== "pointer" : isNumber(type) && isNumber(result.type)))
    );
  });
  const isReturned = call.node.parent?.parent?.type === "return_statement";
  const label = labelOf(
    ["receive the results", ...steps.map(({ action }) => action.replace(/\bit\b/, "one"))],
    steps.map(({ consequence }) => consequence),
  );
  return propose(context, call.node, label, async (draft) => {
    if (!isPlain && !(isReturned && endsInError(call) && isError(places.at(-1)))) withhold("the call may have failed");
    names.push(...(await resultNames(draft, call, [])));
    const error = isReturned ? await errorName(draft, call) : await draft.name(`${nameAfter(call.node) || "call"}Err`);
    if (endsInError(call)) names.push(error);
    await hoist(draft, call.node, [
      `${names.join(", ")} := ${movedText(call.node)}`,
      ...(isPlain ? [] : await passError(draft, error)),
    ]);
    const values: string[] = [];
    for (const { result } of routes) values.push(textOf(await result.write(draft)));
    draft.replace(call.node, (isPlain ? values : values.with(-1, "nil")).join(", "));
  });
}

/** `return cache.Get(key)`, which gives an `any` and an error. */
function receiveAndAssert(context: RuleContext, call: Returning, type: GoType): Promise<Candidate[]> {
  const label = labelOf(
    [`receive the results and check that the value is ${aType(type)}`],
    [`The function returns an error if the value is nil, or anything but ${aType(type)}.`],
  );
  return propose(context, call.node, label, async (draft) => {
    const statement = call.node.parent?.parent;
    if (statement?.type !== "return_statement" || call.results.length !== 2 || !endsInError(call))
      withhold("it is not returned with an error");
    if ((await contentsOf(draft.program, call.node)).decoder) withhold("the decoder chooses the type");
    const value = await draft.name("v", "result");
    await receiveAs(draft, call, [value]);
    const [typed, ok] = [await draft.name(...namesFor(type)), await draft.companion("ok", "isValid")];
    const check = await failIf(draft, `!${ok}`, await wrongType(draft, "value", value, type));
    draft.before(statement, [`${typed}, ${ok} := ${value}.(${await draft.type(type)})`, ...check]);
    draft.replace(call.node, `${typed}, nil`);
  });
}
