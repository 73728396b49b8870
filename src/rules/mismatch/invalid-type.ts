import type { CompileError } from "../../checker/facts.ts";
import { counted } from "../../counted.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { whyNotComparable } from "../../repair/reasons/comparability.ts";
import { byCode, declaredHere, explained, type Explainer } from "../../repair/reasons/explained.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isText } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const CONSTANTS =
  "A constant is a number, string or `bool` that the compiler can work out, without calling a function.";

export const invalidType: ErrorRule = {
  name: "invalid-type",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A declaration asks for a type or constant that cannot exist",
    problem:
      "A struct holds itself, a map's key cannot be compared, an array's length or a constant is known only when the program runs, " +
      "a variable is to get its type from `nil`, or a type gets the wrong number of type arguments.",
    reason: `Every type has a size that is fixed when the program is compiled. ${CONSTANTS}`,
    wrong: "package example\n\ntype Node struct {\n\tValue int\n\tNext  Node\n}\n",
    right: "package example\n\ntype Node struct {\n\tValue int\n\tNext  *Node\n}\n",
    silent: "There is never a fix, since each choice changes the code that uses the declaration.",
  },
  diagnose: (error, context) => byCode(EXPLAINERS, error, context),
};

const EXPLAINERS: Record<string, Explainer> = {
  InvalidDeclCycle: ofCycle,
  InvalidTypeCycle: ofCycle,
  InvalidInitCycle: ofCycle,
  WrongTypeArgCount: ofTypeArguments,
  IncomparableMapKey: async (node, { program }, { given }) =>
    given &&
    explained(
      node,
      `${quote(node)} cannot be a map's key, since keys are compared with \`==\``,
      `${await whyNotComparable(program, given)} ${isText(given) ? "Use a `string` made from it" : "Use an array, a pointer, or a string or id made from it"} as the key.`,
    ),
  InvalidArrayLen: async (node, { program }) => {
    const facts = await program.evaluate(node.text, node);
    if (!facts || facts.mode === "constant" || facts.mode === "type") return undefined;
    const slice = quote(`make([]${node.parent?.field("element")?.text ?? "T"}, ${node.text})`);
    return explained(
      node,
      `An array's length must be a constant, and ${quote(node)} is not`,
      `The length is part of the array's type. For one that is known only when the program runs, use a slice: ${slice}.`,
    );
  },
  InvalidConstInit: (node) =>
    explained(
      node,
      `${quote(node)} is not a constant`,
      `${CONSTANTS} Declare anything else with \`var\`, or return it from a function so that no one can change it.`,
    ),
  InvalidConstType: (node, _, { given }) =>
    given &&
    explained(node, `A constant cannot be ${aType(given)}`, `${CONSTANTS} Declare anything else with \`var\`.`),
  UntypedNilUse: (node) =>
    explained(
      node,
      "`nil` has no type of its own, and nothing here gives it one",
      "It stands for the zero value of a pointer, slice, map, channel, function or interface. Say which, as in `var p *T` or `[]T(nil)`.",
    ),
  NotAGenericType: (node) =>
    explained(
      node,
      `${quote(node.field("type") ?? node.field("operand") ?? node)} is not generic, so it takes no type arguments`,
      "Remove them, or declare the type with parameters, as in `type Name[T any]`.",
    ),
  MisplacedTypeParam: (node) =>
    explained(
      node,
      `The type parameter ${quote(node)} cannot be ${node.closest("field_declaration") ? "embedded" : "all of a type or of a constraint's term"}`,
      `Its fields and methods are not known where the generic code is checked. Keep it in a named field, as in ${quote(`struct{ Value ${node.text.replace("*", "")} }`)}.`,
    ),
};

function ofCycle(node: Node, context: RuleContext, { related }: CompileError): Diagnosis {
  const steps = related.map(({ at }) => ({ at, name: quote(context.file(at.path)?.nodeAt(at) ?? "…") }));
  const others = steps.filter(({ name }) => name !== quote(node));
  const through = others.length > 0 ? `, through ${listed(others.map(({ name }) => name))}` : "";
  const notes = others.map(({ at, name }) => ({ at, message: `${name} is declared here` }));
  if (!node.closest("type_declaration"))
    return explained(
      node,
      `The value of ${quote(node)} depends on itself${through}`,
      "Go initialises a package-level variable after all that its value mentions, also inside the functions that it names. Declare it without a value, and assign it in `init`.",
      notes,
    );
  const advice =
    node.parent?.field("type")?.type === "interface_type"
      ? "An interface cannot embed itself. Its methods may take and return it."
      : "A value that held another of its own type would have no end. Put a pointer, slice or map in between, whose size is fixed.";
  return explained(node, `The type ${quote(node)} contains itself${through}`, advice, notes);
}

async function ofTypeArguments(node: Node, { program }: RuleContext): Promise<Diagnosis | undefined> {
  const instance = node.closest("generic_type", "type_instantiation_expression", "index_expression", "call_expression");
  const name = instance?.field("type") ?? instance?.field("operand") ?? instance?.field("function");
  const last = name?.field("field") ?? name?.field("name") ?? name;
  const generic = last && (await program.expression(last))?.object;
  if (!instance || !name || !generic?.typeParams.length) return undefined;
  const count = instance.field("type_arguments")?.children.length ?? instance.children.length - 1;
  const form = quote(`${name.text}[${generic.typeParams.map(({ text }) => text).join(", ")}]`);
  return explained(
    name,
    `${quote(name)} takes ${counted(generic.typeParams.length, "type argument")}, but is given ${count}`,
    `It is declared as ${form}.${generic.kind === "type" ? " A type has all of them written, since only a function's are inferred." : ""}`,
    declaredHere(generic),
  );
}
