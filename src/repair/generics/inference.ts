import type { GoObject } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, type Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";

/** A use of a generic function or type, with the type arguments that are written. */
export interface Instance {
  name: Node;
  generic: GoObject;
  written: Node[];
  call?: Call;
}

/** A type that some code gives to a type parameter. */
export interface Binding {
  param: GoType;
  type: GoType;
  source: Node;
  /** False if the parameter stands inside another type, such as `[]T`, so that no conversion could make up for it. */
  isWhole: boolean;
}

/** The instance that a call, a generic type or a bare name is. */
export async function instanceAt(program: Program, node: Node): Promise<Instance | undefined> {
  const call = asCall(node);
  const head = call?.callee ?? node;
  const name =
    head.type === "generic_type" || head.type === "type_instantiation_expression"
      ? head.field("type")
      : head.type === "index_expression"
        ? head.field("operand")
        : head;
  const last = name?.field("field") ?? name?.field("name") ?? name;
  const generic =
    last &&
    ((await program.expression(last))?.object ?? (name === last ? await program.lookup(last.text, last) : undefined));
  if (!name || !generic || generic.typeParams.length === 0) return undefined;
  const list = node.field("type_arguments") ?? head.field("type_arguments");
  const written = list
    ? list.children.flatMap(({ children }) => children)
    : head.children.filter((child) => head !== name && child !== name);
  return { name, generic, written, call: generic.kind !== "type" ? call : undefined };
}

/** What each of `params` has to be for `pattern` to become `type`. */
export function unify(params: GoType[], pattern: GoType, type: GoType, source: Node, isWhole = true): Binding[] {
  const param = params.find((one) => identical(one, pattern));
  if (param) return type.kind === "nil" || type.kind === "invalid" ? [] : [{ param, type, source, isWhole }];
  const inner = (a: (GoType | undefined)[], b: (GoType | undefined)[]): Binding[] =>
    a.flatMap((part, index) => (part && b[index] ? unify(params, part, b[index], source, false) : []));
  if (pattern.named) {
    const isSame = pattern.named.name === type.named?.name && pattern.named.package === type.named.package;
    if (isSame) return inner(pattern.named.arguments, type.named?.arguments ?? []);
    if (type.named || pattern.named.arguments.length === 0) return [];
  }
  return pattern.kind === type.kind && partsOf(pattern).length === partsOf(type).length
    ? inner(partsOf(pattern), partsOf(type))
    : [];
}

export function typeParamsIn(type: GoType | undefined): GoType[] {
  if (type?.kind === "typeParam") return [type];
  return type ? (type.named?.arguments ?? partsOf(type)).flatMap(typeParamsIn) : [];
}

function partsOf({ key, elem, params = [], results = [] }: GoType): (GoType | undefined)[] {
  return [key, elem, ...[...params, ...results].map(({ type }) => type)];
}

/** What the written type arguments and a call's arguments make of the type parameters, in that order. */
export async function givenBindings(program: Program, { generic, written, call }: Instance): Promise<Binding[]> {
  const { typeParams, type: signature } = generic;
  const explicit = await Promise.all(
    written.map(async (source, index) => {
      const [param, type] = [typeParams[index], (await program.expression(source))?.type];
      return param && type ? [{ param, type, source, isWhole: false }] : [];
    }),
  );
  const passed = call ? await argumentBindings(program, typeParams, signature, call) : [];
  return withCoreTypes(program, typeParams, [...explicit.flat(), ...passed]);
}

export async function argumentBindings(
  program: Program,
  params: GoType[],
  signature: GoType,
  call: Call,
): Promise<Binding[]> {
  const bindings = await Promise.all(
    call.args.map(async (argument, index) => {
      const pattern = patternOf(signature, call, index);
      const type = await ownType(program, argument);
      return pattern && type ? unify(params, pattern, type, argument) : [];
    }),
  );
  return bindings.flat();
}

/** The declared type that an argument is passed as. */
export function patternOf({ params = [], variadic }: GoType, { spread }: Call, index: number): GoType | undefined {
  return variadic && index >= params.length - 1 && !spread ? params.at(-1)?.type.elem : params[index]?.type;
}

/** Adds what follows from a constraint such as `S ~[]E`. */
export async function withCoreTypes(program: Program, params: GoType[], bindings: Binding[]): Promise<Binding[]> {
  const implied = await Promise.all(
    bindings.map(async ({ param, type, source }) => {
      const [core, ...others] = await program.terms(param);
      return core && others.length === 0 ? unify(params, core.type, type.underlying, source, false) : [];
    }),
  );
  return [...bindings, ...implied.flat()];
}

/** The type of an expression on its own: a constant stays untyped. */
export async function ownType(program: Program, node: Node): Promise<GoType | undefined> {
  const facts = await program.expression(node);
  return ((facts?.mode === "constant" ? await program.evaluate(node.text, node) : undefined) ?? facts)?.type;
}

/** The one type that the bindings give to a parameter. Constants decide only if nothing else does. */
export async function agreedType(program: Program, bindings: Binding[], param: GoType): Promise<GoType | undefined> {
  const own = bindings.filter((binding) => binding.param === param);
  const typed = own.filter(({ type }) => !type.untyped);
  const [first, ...others] = typed.length > 0 ? typed : own;
  if (!first || others.some(({ type }) => !identical(type, first.type))) return undefined;
  return first.type.untyped ? (await program.evaluate(first.type.basic ?? "", first.source))?.type : first.type;
}
