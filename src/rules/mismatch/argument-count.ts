import type { GoType, Variable } from "../../checker/go-type.ts";
import { counted } from "../../counted.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { signature } from "../../repair/interfaces/shortfall.ts";
import { declaredHere, explained } from "../../repair/reasons/explained.ts";
import { valueAt } from "../../repair/convert/step.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { asCall, callAround, type Call } from "../../syntax/expressions.ts";
import type { ErrorRule } from "../rule.ts";

const WHY = "Go has no default values, optional parameters or overloading.";
const GREET = "package example\n\nfunc greet(name string, loud bool) {}\n\nfunc Welcome() {\n";

export const argumentCount: ErrorRule = {
  name: "argument-count",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A call has more or fewer arguments than the function has parameters",
    problem:
      "An argument is missing or surplus, or single values are mixed with a spread slice. The finding names the parameter that gets nothing.",
    reason: WHY,
    wrong: `${GREET}\tgreet("Ada")\n}\n`,
    right: `${GREET}\tgreet("Ada", false)\n}\n`,
    silent: "There is never a fix. Where the change under review altered the function, other rules repair its calls.",
  },
  async diagnose(error, context) {
    const node = error.code === "WrongArgCount" ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    // Too many are blamed on the first surplus argument, and too few on the closing parenthesis.
    const calls = node ? [callAround(node), asCall(node.closest("call_expression"))] : [];
    for (const call of calls) {
      const callee = call && (await context.program.expression(call.callee));
      if (!call || callee?.type.kind !== "func" || callee.mode === "type" || callee.mode === "builtin") continue;
      const { params = [], variadic } = callee.type;
      const least = params.length - Number(variadic && !call.spread);
      if (call.args.length === least || (call.args.length > least && variadic && !call.spread)) continue;
      const declared = signature({ name: callee.object?.name ?? "func", type: callee.type });
      return explained(
        error.at,
        `${quote(call.callee)} takes ${least < params.length ? "at least " : ""}${counted(least, "argument")}, but is given ${call.args.length}`,
        `It is ${declared}. ${await advice(context, call, params.slice(0, least))}`,
        declaredHere(callee.object),
      );
    }
    return undefined;
  },
};

async function advice(context: RuleContext, { args, spread }: Call, params: Variable[]): Promise<string> {
  if (spread && args.length > params.length)
    return "A variadic parameter takes single values or one slice with `...`, never both. Build one slice with `append`, and spread that.";
  const types = await Promise.all(args.map(async (argument) => (await valueAt(context, argument))?.type));
  const fits = async (given: GoType | undefined, { type }: Variable): Promise<boolean> =>
    given === undefined || (await context.program.relation(given, type)).assignable;
  // Pairs them off in order, and keeps what is left of the longer list.
  const left: string[] = [];
  for (let [a, p] = [0, 0]; a < args.length || p < params.length;) {
    const [argument, param] = [args[a], params[p]];
    const surplus = args.length - a - (params.length - p);
    if (argument && param && (surplus === 0 || (await fits(types[a], param)))) [a, p] = [a + 1, p + 1];
    else if (surplus > 0) left.push(quote(args[a++] ?? ""));
    else if (param) left.push(params[p++]?.name ? quote(param.name) : aType(param.type));
  }
  return `${args.length < params.length ? "Nothing is given" : "It has no parameter"} for ${listed(left)}. ${WHY}`;
}
