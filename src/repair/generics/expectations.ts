import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, callAround, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { placesOfResults } from "../counts/results.ts";
import { takerOf, targetsOf } from "../../semantic/sole-value.ts";
import { demandOn } from "../numbers/demand.ts";
import { pointee } from "../../semantic/kinds.ts";
import { isSelected, oppositeOf, writerOf } from "../../semantic/variables.ts";
import { argumentBindings, ownType, unify, type Binding } from "./inference.ts";

/** What the surroundings of an expression make of the type parameters in its `results`. */
export async function expectedBindings(
  program: Program,
  params: GoType[],
  results: GoType[],
  expression: Node,
): Promise<Binding[]> {
  const node = withParentheses(expression);
  const places = results.length === 1 ? [await demandOn(program, node)] : await placesOfResults(program, node);
  const direct = results.flatMap((result, index) => (places[index] ? unify(params, result, places[index], node) : []));
  // Anything goes into an `any`, so that says nothing.
  const telling = direct.filter(({ type, isWhole }) => !(isWhole && type.empty));
  if (telling.length > 0) return telling;
  const declaration = takerOf(node);
  const names = declaration?.type === "assignment_statement" ? [] : targetsOf(declaration);
  const later = await Promise.all(
    results.map(async (result, index) => (names[index] ? variableBindings(program, params, result, names[index]) : [])),
  );
  return later.flat();
}

/** What the uses of a variable, whose type is `pattern`, make of the type parameters. */
export async function variableBindings(
  program: Program,
  params: GoType[],
  pattern: GoType,
  name: Node,
): Promise<Binding[]> {
  const uses = (await program.references(name))
    .filter(({ path }) => path === name.path)
    .map((use) => name.file.nodeAt(use));
  const bindings = await Promise.all(
    uses.map(async (use) => {
      const field =
        isSelected(use) &&
        (await program.fields(pointee(pattern))).find(({ name }) => name === use.parent?.field("field")?.text);
      if (field && use.parent) return useBindings(program, params, field.type, use.parent);
      return isSelected(use)
        ? methodBindings(program, params, pattern, use)
        : useBindings(program, params, pattern, use);
    }),
  );
  return bindings.flat();
}

async function useBindings(program: Program, params: GoType[], pattern: GoType, use: Node): Promise<Binding[]> {
  const { key, elem } = pattern;
  const index = use.parent?.field("operand") === use ? use.parent.field("index") : undefined;
  if (index && use.parent && elem) {
    const keys = key ? await valueBindings(program, params, key, [index]) : [];
    return [...keys, ...(await useBindings(program, params, elem, use.parent))];
  }
  const call = callAround(use);
  if (elem && call?.args[0] === use && call.callee.text === "append")
    return valueBindings(program, params, call.spread ? pattern.underlying : elem, call.args.slice(1));
  if (elem && use.parent?.field("channel") === use)
    return valueBindings(program, params, elem, use.parent.fields("value"));
  const isAddressed = use.parent?.type === "unary_expression" && use.parent.operator === "&";
  const assigned = writerOf(use) && oppositeOf(use);
  const demand = assigned ? await ownType(program, assigned) : await demandOn(program, isAddressed ? use.parent : use);
  const type = isAddressed ? demand?.elem : demand;
  return type && type.kind !== "interface" ? unify(params, pattern, type, use) : [];
}

async function valueBindings(program: Program, params: GoType[], pattern: GoType, values: Node[]): Promise<Binding[]> {
  const bindings = values.map(async (value) => {
    // Beside a variable without a type, an operand may have been left unchecked.
    const type = (await ownType(program, value)) ?? (await program.evaluate(value.text, value))?.type;
    return type ? unify(params, pattern, type, value) : [];
  });
  return (await Promise.all(bindings)).flat();
}

/** `stack.Push("a")` shows what the stack is of. */
async function methodBindings(program: Program, params: GoType[], pattern: GoType, use: Node): Promise<Binding[]> {
  const call = asCall(use.parent?.parent);
  const base = pointee(pattern);
  const methods =
    call?.callee === use.parent
      ? await program.methods(base.kind === "interface" ? base : await program.pointerTo(base))
      : [];
  const method = methods.find(({ name }) => name === use.parent?.field("field")?.text);
  if (!call || !method) return [];
  // A method may give the type's parameters other names.
  const own = (method.receiver?.elem ?? method.receiver)?.named?.arguments ?? [];
  const outer = base.named?.arguments.length ? base.named.arguments : params;
  return (await argumentBindings(program, own, method.type, call)).flatMap(({ param, type, source }) => {
    const argument = outer[own.indexOf(param)];
    return argument ? unify(params, argument, type, source) : [];
  });
}
