import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { ofMisshapen } from "../../repair/generics/argument-shape.ts";
import { expectedBindings } from "../../repair/generics/expectations.ts";
import {
  agreedType,
  givenBindings,
  instanceAt,
  withCoreTypes,
  type Binding,
  type Instance,
} from "../../repair/generics/inference.ts";
import { supply, withParams } from "../../repair/generics/type-arguments.ts";
import { findRoutes, proposeRoutes } from "../../repair/convert/search.ts";
import { valueAt } from "../../repair/convert/step.ts";
import { isNumber } from "../../semantic/kinds.ts";

const FROM_ARGUMENTS = "Go infers type arguments from a call's arguments, never from where its result goes.";

export const typeInference: ErrorRule = {
  name: "type-inference",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A generic function's type arguments cannot be inferred, or come out wrong",
    problem:
      "A type parameter appears only in the result, two arguments disagree about it, or it is inferred narrower than the result's place needs.",
    reason: FROM_ARGUMENTS,
    wrong:
      "package example\n\nfunc none[T any]() []T { return []T{} }\n\nfunc Words() []string {\n\treturn none()\n}\n",
    right:
      "package example\n\nfunc none[T any]() []T { return []T{} }\n\nfunc Words() []string {\n\treturn none[string]()\n}\n",
    silent: "The type argument is taken from where the result goes. Where no single type follows, there is no fix.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const instance = node && (await instanceBehind(context.program, error, node));
    if (!instance || instance.generic.kind === "type") return undefined;
    const { program } = context;
    const { name, generic, call } = instance;
    const related = generic.declaration
      ? [{ at: generic.declaration, message: `${quote(name)} is declared here` }]
      : [];
    if (!call) {
      const message = `${quote(name)} is generic, and is not a value until it has its type arguments: ${withParams(instance)}`;
      return {
        at: name,
        message,
        explanation: "Write them in square brackets, or use the function where the wanted type settles them.",
        related,
        candidates: [],
      };
    }
    const given = await givenBindings(program, instance);
    const results = generic.type.results?.map(({ type }) => type) ?? [];
    const expected = await withCoreTypes(
      program,
      generic.typeParams,
      await expectedBindings(program, generic.typeParams, results, call.node),
    );
    const inference = { instance, given, expected };
    const diagnosis =
      error.code === "IncompatibleAssign"
        ? await ofNarrow(context, inference)
        : ((await ofMisshapen(context, instance)) ??
          (await ofConflict(context, inference)) ??
          (await ofUnknown(context, inference)));
    return diagnosis && { ...diagnosis, related };
  },
};

interface Inference {
  instance: Instance;
  /** From the arguments. */
  given: Binding[];
  /** From where the result goes. */
  expected: Binding[];
}

async function instanceBehind(program: Program, { code }: CompileError, node: Node): Promise<Instance | undefined> {
  if (code === "WrongTypeArgCount") {
    const instance = await instanceAt(program, node);
    return instance?.written.length === 0 ? instance : undefined;
  }
  if (code === "IncompatibleAssign") return asCall(node) && instanceAt(program, node);
  if (code !== "CannotInferTypeArgs") return undefined;
  // The error is on a call or on one of its arguments, which may be a generic call that is right.
  const own = asCall(node) && (await instanceAt(program, node));
  const around = callAround(node)?.node ?? node.parent?.closest("call_expression", "type_conversion_expression");
  const outer = around && (await instanceAt(program, around));
  return own && (!outer || !(await program.expression(node)) || (await program.expression(around))) ? own : outer;
}

async function ofUnknown(context: RuleContext, inference: Inference): Promise<Diagnosis | undefined> {
  const { instance, given } = inference;
  const unknown = instance.generic.typeParams.filter((param) => !given.some((binding) => binding.param === param));
  const types = await Promise.all((instance.call?.args ?? []).map((argument) => context.program.expression(argument)));
  if (unknown.length === 0 || types.some((facts) => !facts || facts.type.kind === "invalid")) return undefined;
  return {
    at: instance.name,
    message: `The call of ${quote(instance.name)} does not show what ${listed(unknown.map(quote))} ${unknown.length === 1 ? "is" : "are"}`,
    explanation: `${FROM_ARGUMENTS} Name the type in square brackets: ${withParams(instance)}.`,
    candidates: await supplyExpected(context, inference, unknown),
  };
}

async function ofConflict(context: RuleContext, inference: Inference): Promise<Diagnosis | undefined> {
  const { instance, given } = inference;
  for (const param of instance.generic.typeParams) {
    const own = given.filter((binding) => binding.param === param);
    const typed = own.filter(({ type }) => !type.untyped);
    const [first, ...others] = typed.length > 0 ? typed.toSorted((a, b) => Number(a.isWhole) - Number(b.isWhole)) : own;
    const odd = others.find(
      ({ type }) => !identical(type, first?.type) && !(type.untyped && first && isNumber(type) && isNumber(first.type)),
    );
    if (!first || !odd) continue;
    const wanted = await agreedType(context.program, inference.expected, param);
    const isCommon = wanted?.kind === "interface" && own.every(({ isWhole }) => isWhole);
    // In `extend(shapes, &Dot{})`, the slice leaves only its own element type.
    const isFixed = !first.isWhole && (await allFit(context.program, own, first.type));
    return {
      at: odd.source,
      message: `${quote(instance.name)} needs one type for ${quote(param)}, but ${quote(first.source)} makes it ${aType(first.type)} and ${quote(odd.source)} ${aType(odd.type)}`,
      explanation:
        "Inference looks for no common type. Convert an argument, or name a type in square brackets that all of them can be assigned to.",
      candidates:
        isFixed || isCommon
          ? await supplyExpected(context, isFixed ? { ...inference, expected: [first] } : inference, [param])
          : await conversions(context, first, odd, wanted),
    };
  }
  return undefined;
}

/** `var ratio float64 = Div(1, 2)` compiles with a conversion too, but would divide integers. */
async function ofNarrow(context: RuleContext, inference: Inference): Promise<Diagnosis | undefined> {
  const { instance, given, expected } = inference;
  for (const param of instance.generic.typeParams) {
    const own = given.filter((binding) => binding.param === param);
    const [inferred, wanted] = await Promise.all(
      [given, expected].map((bindings) => agreedType(context.program, bindings, param)),
    );
    if (!inferred || !wanted || identical(inferred, wanted)) continue;
    if (!(await allFit(context.program, own, wanted))) return undefined;
    return {
      at: instance.call?.node ?? instance.name,
      message: `${quote(instance.name)} infers ${quote(inferred)} for ${quote(param)} from its arguments, but its result needs ${quote(wanted)}`,
      explanation: FROM_ARGUMENTS,
      candidates: await supplyExpected(context, inference, [param]),
    };
  }
  return undefined;
}

/** Whether the arguments would do if this type were written for their parameter. */
async function allFit(program: Program, bindings: Binding[], wanted: GoType): Promise<boolean> {
  const fits = bindings.map(
    async ({ type, isWhole }) =>
      identical(type, wanted) || (isWhole && (await program.relation(type, wanted)).assignable),
  );
  return (await Promise.all(fits)).every(Boolean);
}

/** Type arguments go by position, so those before the last open one are written too. */
async function supplyExpected(
  context: RuleContext,
  { instance, given, expected }: Inference,
  open: GoType[],
): Promise<Candidate[]> {
  const { typeParams } = instance.generic;
  const end = typeParams.findLastIndex((param) => open.includes(param)) + 1;
  const types = await Promise.all(
    typeParams
      .slice(instance.written.length, end)
      .map((param) => agreedType(context.program, open.includes(param) ? expected : given, param)),
  );
  return types.length > 0 && types.every((type) => type !== undefined) ? supply(context, instance, types) : [];
}

/** Brings one argument to the other's type: to the one that is fixed or wanted, or else whichever way loses nothing. */
async function conversions(
  context: RuleContext,
  first: Binding,
  odd: Binding,
  wanted: GoType | undefined,
): Promise<Candidate[]> {
  const toward = async (from: Binding, to: Binding): Promise<Candidate[]> => {
    const value = from.isWhole && !to.type.untyped ? await valueAt(context, from.source) : undefined;
    const goal = { context, type: to.type, site: from.source };
    return value ? proposeRoutes((await findRoutes(value, goal)).slice(0, 1), goal) : [];
  };
  if (!first.isWhole || identical(wanted, first.type)) return toward(odd, first);
  if (identical(wanted, odd.type)) return toward(first, odd);
  if (!isNumber(first.type) || !isNumber(odd.type)) return [];
  const rank = ({ kind, bits = 0, basic }: GoType): number =>
    (kind === "float" ? 100 : 0) + bits + Number(basic?.endsWith("64"));
  return rank(first.type) >= rank(odd.type) ? toward(odd, first) : toward(first, odd);
}
