import type { CompileError } from "../../checker/facts.ts";
import { asCall, callAround, withParentheses, type Call } from "../../syntax/expressions.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { sliceOf } from "../../repair/convert/collections.ts";
import { findRoutes, labelOfRoute } from "../../repair/convert/search.ts";
import { isAssignable, valueAt, type Route } from "../../repair/convert/step.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { pointee } from "../../semantic/kinds.ts";
import { labelOf } from "../../fix/label.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";

export const variadicSpread: ErrorRule = {
  name: "variadic-spread",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A `...` is missing from an argument, or is one too many",
    problem:
      "A slice is passed as one element of a variadic parameter, or something is spread that cannot be. The fix adds or drops the `...`.",
    reason: "A slice may itself be meant as one element, so only `...` says that it stands for all of them.",
    wrong: "package example\n\nfunc Command(args, extra []string) []string {\n\treturn append(args, extra)\n}\n",
    right: "package example\n\nfunc Command(args, extra []string) []string {\n\treturn append(args, extra...)\n}\n",
    silent:
      "There is no fix when the slice stands beside other elements, since Go spreads a slice only as the whole parameter.",
  },
  async diagnose(error, context) {
    if (error.code === "NonVariadicDotDotDot") return notVariadic(error, context);
    return diagnoseMismatch(error, context, {
      covers: async (mismatch) => (await isElementSpread(mismatch)) || (await routesToSpread(mismatch)) !== undefined,
      instead: addOrDropDots,
      explain: ({ node }, candidates) =>
        callAround(node)?.spread
          ? "`...` passes a slice as all the elements. One element is passed without it."
          : candidates.length > 0
            ? "A variadic parameter takes its elements one by one, or a slice followed by `...`."
            : "A variadic parameter takes its elements one by one, or one slice followed by `...`, but not both. Collect them in one slice first.",
    });
  },
};

/** `append(list, item...)` */
async function isElementSpread({ node, value, goal }: Mismatch): Promise<boolean> {
  const { elem } = goal.type;
  if (!goal.place?.variadic || !callAround(node)?.spread || !elem) return false;
  return !["slice", "array"].includes(pointee(value.type).kind) || elem.kind === "slice"
    ? isAssignable(goal, value.type, elem)
    : false;
}

/** The ways to make a collection, or a string of bytes, into the slice that the parameter is. */
async function routesToSpread({ node, value, goal }: Mismatch): Promise<Route[] | undefined> {
  const { context, place } = goal;
  if (!place?.variadic || callAround(node)?.spread !== false) return undefined;
  const asItIs = [{ steps: [], result: value }];
  const isBytes = goal.type.identity === "uint8";
  if (value.type.kind === "string")
    return isBytes && place.owner === "append" && !/^".{0,1}"$/.test(node.text) ? asItIs : undefined;
  const type = await sliceOf(context, goal.type);
  if (await isAssignable(goal, value.type, type)) return asItIs;
  if (!["slice", "array"].includes(pointee(value.type).kind) || (await findRoutes(value, goal)).length > 0)
    return undefined;
  const routes = await findRoutes(value, { ...goal, type });
  return routes.length > 0 ? routes : undefined;
}

async function addOrDropDots(mismatch: Mismatch): Promise<Candidate[]> {
  const { node, goal } = mismatch;
  const call = callAround(node);
  if (!call || call.spread) return call ? dropDots(call, goal.context) : [];
  const fixed = ((await goal.context.program.expression(call.callee))?.type.params?.length ?? 2) - 1;
  const isAlone = call.args.at(-1) === node && call.args.length === (goal.place?.owner === "append" ? 2 : fixed + 1);
  const routes = isAlone ? ((await routesToSpread(mismatch)) ?? []) : [];
  const proposals = routes.map((route) =>
    propose(
      goal.context,
      node,
      labelOfRoute(route, `spread ${route.steps.length > 0 ? "it" : quote(node)} with \`...\``),
      async (draft) => {
        draft.rewrite(node, await route.result.write(draft));
        draft.insert(node.path, withParentheses(node).end, "...");
      },
    ),
  );
  return (await Promise.all(proposals)).flat();
}

async function notVariadic(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const call = asCall(context.file(error.at.path)?.nodeAt(error.at).closest("call_expression"));
  const last = call?.args.at(-1);
  const params = call && (await context.program.expression(call.callee))?.type.params;
  if (!call?.spread || !last || !params) return undefined;
  const given = (await valueAt(context, last))?.type;
  const wanted = params.length === call.args.length ? params.at(-1)?.type : undefined;
  // A parameter of type `any` would take the slice too, but as one value.
  const takesSlice = given && wanted && wanted.kind !== "interface";
  return {
    at: last.parent ?? last,
    message: `${quote(call.callee)} is not variadic, so ${quote(last)} cannot be spread with \`...\``,
    explanation: takesSlice
      ? `Its last parameter is ${aType(wanted)}, which is passed as it is.`
      : "`...` fills only a variadic parameter, never several ordinary ones. Pass each element by its index.",
    candidates: takesSlice ? await dropDots(call, context) : [],
  };
}

async function dropDots({ args }: Call, context: RuleContext): Promise<Candidate[]> {
  const last = args.at(-1);
  if (!last?.parent) return [];
  const dots = { path: last.path, start: last.end, end: last.parent.end };
  return propose(context, last, labelOf(["remove the `...`"]), (draft) => draft.replace(dots, ""));
}
