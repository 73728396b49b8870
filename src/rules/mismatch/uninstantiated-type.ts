import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { expectedBindings, variableBindings } from "../../repair/generics/expectations.ts";
import {
  agreedType,
  instanceAt,
  ownType,
  unify,
  type Binding,
  type Instance,
} from "../../repair/generics/inference.ts";
import { supply, withParams } from "../../repair/generics/type-arguments.ts";
import { memberOf } from "../../semantic/holders.ts";

const WRAPPERS = ["pointer_type", "slice_type", "array_type", "map_type", "channel_type"];

export const uninstantiatedType: ErrorRule = {
  name: "uninstantiated-type",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A generic type is used without its type arguments",
    problem: "`Queue` is written where `Queue[string]` is needed: in a literal, a declaration or a method's receiver.",
    reason:
      "Go infers type arguments only for functions. A generic type is a pattern for types, and becomes one when it is given its arguments.",
    wrong:
      "package example\n\ntype Queue[T any] struct{ Items []T }\n\nfunc Start(first string) *Queue[string] {\n\treturn &Queue{Items: []string{first}}\n}\n",
    right:
      "package example\n\ntype Queue[T any] struct{ Items []T }\n\nfunc Start(first string) *Queue[string] {\n\treturn &Queue[string]{Items: []string{first}}\n}\n",
    silent:
      "The arguments are taken from the value's place, its fields or its uses. Where no single type follows, there is no fix.",
  },
  async diagnose(error, context) {
    const found = error.code === "WrongTypeArgCount" ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    const instance = found && (await instanceAt(context.program, found));
    const isGiven = ["generic_type", "index_expression"].includes(found?.parent?.type ?? "");
    if (instance?.generic.kind !== "type" || instance.written.length > 0 || isGiven) return undefined;
    const { name, generic } = instance;
    return {
      at: name,
      message: `${quote(name)} is generic, and needs its type ${generic.typeParams.length === 1 ? "argument" : "arguments"}: ${withParams(instance)}`,
      explanation:
        "Go infers type arguments only for functions. A type always has them written, in its own methods and fields too. No type stands for every instance: to mix them, use an interface that they all implement.",
      related: generic.declaration ? [{ at: generic.declaration, message: `${quote(name)} is declared here` }] : [],
      candidates: await candidatesFor(context, instance),
    };
  },
};

async function candidatesFor(context: RuleContext, instance: Instance): Promise<Candidate[]> {
  const { program } = context;
  const { name, generic } = instance;
  const receiver = name.closest("parameter_list");
  if (receiver && receiver.parent?.field("receiver") === receiver) {
    return propose(context, name, { title: `Write the receiver as ${withParams(instance)}` }, (draft) =>
      draft.insert(name.path, name.end, `[${generic.typeParams.map(({ text }) => text).join(", ")}]`),
    );
  }
  const bindings = await bindingsOf(program, instance);
  const types = await Promise.all(
    generic.typeParams.map(async (param) =>
      bindings.some((binding) => binding.param === param)
        ? agreedType(program, bindings, param)
        : namesake(program, param, name),
    ),
  );
  const isByConstant = bindings.length > 0 && bindings.every(({ type }) => type.untyped && type.bits !== undefined);
  const isByName =
    name.closest("block") && generic.typeParams.some((param) => !bindings.some((binding) => binding.param === param));
  let consequence: string | undefined;
  if (isByConstant) consequence = "The type follows only from constants, which suit other number types too.";
  else if (isByName) consequence = "The type follows only from the name of a type parameter in scope.";
  return types.every((type) => type !== undefined) ? supply(context, instance, types, consequence) : [];
}

/** Generic code that mentions `Node` beside its own `T` means `Node[T]`. */
async function namesake(program: Program, param: GoType, at: Node): Promise<GoType | undefined> {
  const object = await program.lookup(param.text, at);
  return object?.type.kind === "typeParam" ? object.type : undefined;
}

async function bindingsOf(program: Program, { name, generic }: Instance): Promise<Binding[]> {
  const params = generic.typeParams;
  let [written, pattern] = [name, selfInstance(generic.type, params)];
  const wrap = (kind: GoType["kind"]): GoType => ({
    ...pattern,
    kind,
    named: undefined,
    elem: pattern,
    key: undefined,
    params: [],
    results: [],
    identity: "",
  });
  while (written.parent && WRAPPERS.includes(written.parent.type) && written.parent.children.at(-1) === written) {
    written = written.parent;
    pattern = wrap(written.type === "channel_type" ? "chan" : (written.type.replace("_type", "") as GoType["kind"]));
  }
  const { parent } = written;
  if (parent?.type === "var_spec") {
    const value = parent.field("value")?.children[0];
    const type = value && (await ownType(program, value));
    const uses = await Promise.all(
      parent.fields("name").map((variable) => variableBindings(program, params, pattern, variable)),
    );
    return value && type ? unify(params, pattern, type, value) : uses.flat();
  }
  const call = callAround(written);
  if (call)
    return expectedBindings(program, params, [call.callee.text === "new" ? wrap("pointer") : pattern], call.node);
  if (parent?.type !== "composite_literal") return [];
  const address =
    parent.parent?.type === "unary_expression" && parent.parent.operator === "&" ? parent.parent : undefined;
  const expected = await expectedBindings(program, params, [address ? wrap("pointer") : pattern], address ?? parent);
  return expected.length > 0 || written !== name ? expected : fieldBindings(program, generic.type, params, parent);
}

/** The generic type with its own parameters as arguments, to unify with. */
function selfInstance(type: GoType, params: GoType[]): GoType {
  return { ...type, named: type.named && { ...type.named, arguments: params } };
}

async function fieldBindings(program: Program, type: GoType, params: GoType[], literal: Node): Promise<Binding[]> {
  const fields = await program.fields(type);
  const bindings = await Promise.all(
    (literal.field("body")?.children ?? []).map(async (element, index) => {
      const key = element.field("key");
      const value = (element.field("value") ?? element).children[0];
      const pattern = type.elem ?? (key ? await memberOf(program, type, key.text, key) : fields[index])?.type;
      const given = value && (await program.evaluate(value.text, value))?.type;
      return pattern && value && given ? unify(params, pattern, given, value) : [];
    }),
  );
  return bindings.flat();
}
