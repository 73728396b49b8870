import type { CompileError, Field } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { counted } from "../../counted.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { byCode, declaredHere, explained, someNames, type Explainer } from "../../repair/reasons/explained.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { implementationsWith, memberOf } from "../../semantic/holders.ts";
import { isBasic, pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const SHAPES =
  "package example\n\ntype Shape interface{ Area() int }\n\ntype Dot struct{}\n\nfunc (*Dot) Area() int { return 0 }\n\n";
const UNEXPORTED =
  "Only a type's own package can set its unexported fields. Use a constructor or a method of that package.";

export const invalidLiteral: ErrorRule = {
  name: "invalid-literal",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A composite literal does not suit its type",
    problem:
      "`&Shape{}` is written for an interface, or a struct literal has too few values, mixes named and unnamed ones, " +
      "leaves out an inner type, or names a field that is unknown, unexported or promoted.",
    reason:
      "Only structs, arrays, slices and maps have literals. A struct's either names the fields that it sets, or gives all of them in order.",
    wrong: `${SHAPES}func New() Shape {\n\treturn &Shape{}\n}\n`,
    right: `${SHAPES}func New() Shape {\n\treturn &Dot{}\n}\n`,
    silent: "There is never a fix. A field that was renamed or misspelt is repaired by other rules.",
  },
  diagnose: (error, context) => byCode(EXPLAINERS, error, context),
};

const EXPLAINERS: Record<string, Explainer> = {
  InvalidLit: ofType,
  InvalidStructLit: ofCount,
  MissingLitField: ofKey,
  UntypedLit: (node, _, { wanted }) =>
    explained(
      node,
      "This literal needs its type before the `{`",
      `The type may be left out only for the elements and keys of an array, slice or map.${wanted ? ` Write ${quote(`${wanted.type.text.replace(/^\*/, "&")}{…}`)}.` : ""}`,
    ),
  MixedStructLit: (node) =>
    ofWhole(
      node,
      "This literal names some of its fields and not others",
      "Name every field that it sets, or give all of them in order and name none.",
    ),
  MissingLitKey: (node) =>
    ofWhole(
      node,
      "This map literal has a value without a key",
      "Each entry is written `key: value`. For a set, the values can be `true` or `{}`; for a list, use a slice.",
    ),
  UnexportedLitField: (node) =>
    ofWhole(
      node,
      "This literal sets unexported fields of another package's struct",
      `${UNEXPORTED} A literal that names its fields can leave the unexported ones out.`,
    ),
  InvalidLitField: (node) =>
    node.type === "identifier"
      ? explained(
          node,
          `${quote(node)} is promoted through a pointer, so a literal cannot set it`,
          "The embedded pointer would be nil. Give the embedded field a literal of its own.",
        )
      : explained(
          node,
          `${quote(node.field("key") ?? node)} is not the name of a field`,
          "A struct literal's keys are bare field names, without quotes or dots. Only a map takes values as keys.",
        ),
  DuplicateLitField: (node) =>
    explained(
      node,
      `This literal sets ${quote(node.field("key") ?? node)} twice`,
      "One value would replace the other. Setting an embedded struct sets all of its fields.",
    ),
};

/** One finding for the literal, however many of its elements are blamed. */
function ofWhole(element: Node, message: string, explanation: string): Diagnosis {
  const body = element.closest("literal_element", "keyed_element")?.closest("literal_value");
  return explained(body ?? element, message, explanation);
}

async function ofType(node: Node, { program }: RuleContext, { wanted }: CompileError): Promise<Diagnosis | undefined> {
  const name = node.field("type");
  const type = name ? (await program.expression(name))?.type : wanted?.type;
  if (!type || type.kind === "invalid") return undefined;
  if (type.kind === "interface") {
    const [method] = await program.methods(type);
    const known = method ? await implementationsWith(program, type, method.name, node) : [];
    const examples = known.slice(0, 3).map((other) => quote(`${other.text.replace(/^\*/, "&")}{}`));
    return explained(
      node,
      `${quote(type)} is an interface, so it has no literal`,
      `An interface holds a value of another type, and is nil until it does. Make a value of a type that implements it${examples.length > 0 ? `, such as ${listed(examples, "or")}` : ""}.`,
      declaredHere(type.named),
    );
  }
  const ways: Partial<Record<GoType["kind"], string>> = {
    chan: `Make one with ${quote(`make(${type.text})`)}.`,
    func: "Write a function literal, and convert it if need be.",
    pointer: "Take the address of a literal of the type that it points to.",
    typeParam:
      "A type parameter has one only if all of its types have the same underlying type. Declare a variable of it, or take a function that makes one.",
  };
  const way = isBasic(type) ? `Convert a value with parentheses, as in ${quote(`${type.text}(x)`)}.` : ways[type.kind];
  return explained(
    node,
    `${quote(type)} has no literal in braces`,
    `Only structs, arrays, slices and maps do. ${way ?? ""}`.trim(),
  );
}

async function structOf(program: Program, body: Node | undefined): Promise<GoType | undefined> {
  const literal = body?.parent?.type === "composite_literal" ? body.parent : body;
  const type = literal && (await program.expression(literal))?.type;
  return type && pointee(type);
}

async function ofCount(node: Node, { program }: RuleContext, { at }: CompileError): Promise<Diagnosis | undefined> {
  // Too few values are blamed on the literal, and too many on the first surplus one, which may be a literal itself.
  const own = node.field("body") ?? (node.type === "literal_value" ? node : undefined);
  for (const body of [own, node.file.nodeAt(at).parent?.closest("literal_value")]) {
    const type = await structOf(program, body);
    const fields = type ? await program.fields(type) : [];
    const count = body?.children.length ?? 0;
    if (!body || type?.kind !== "struct" || count === 0 || count === fields.length || body.children[0]?.field("key"))
      continue;
    const lacking = count < fields.length ? `, and ${someNames(fields.slice(count))} would get none` : "";
    return explained(
      body,
      `${quote(type)} has ${counted(fields.length, "field")}, but this literal gives ${counted(count, "value")}`,
      `Without field names, a literal gives every field in order${lacking}. With them, it may leave fields out, and does not break when one is added.`,
      declaredHere(type.named),
    );
  }
  return undefined;
}

async function ofKey(key: Node, { program }: RuleContext): Promise<Diagnosis | undefined> {
  const type = await structOf(program, key.closest("literal_value"));
  if (!type) return undefined;
  const [fields, home] = [await program.fields(type), (await program.file(key)).package];
  const related = declaredHere(type.named);
  const hidden = fields.find(({ name, exported }) => !exported && name.toLowerCase() === key.text.toLowerCase());
  if (hidden && hidden.package !== home)
    return explained(key, `The field ${quote(hidden.name)} of ${quote(type)} is unexported`, UNEXPORTED, related);
  const embedded = await embedderOf(program, fields, key);
  if (embedded) {
    const inner = `${embedded.name}: ${embedded.type.text.replace(/^\*/, "&")}{${key.text}: …}`;
    const newer = embedded.type.kind === "pointer" ? "" : " From Go 1.27 on, a literal may name it directly.";
    return explained(
      key,
      `${quote(key)} is a field of the embedded ${quote(embedded.name)}, not of ${quote(type)} itself`,
      `It is promoted for selectors only. Set it through the embedded field: ${quote(inner)}.${newer}`,
      related,
    );
  }
  const settable = fields.filter((field) => field.name !== "_" && (field.exported || field.package === home));
  const has =
    settable.length > 0
      ? `It has ${someNames(settable, 8)}.`
      : `${aType(type).replace(/^a/, "A")} has no field that can be set here.`;
  return explained(key, `${quote(type)} has no field ${quote(key)}`, has, related);
}

async function embedderOf(program: Program, fields: Field[], key: Node): Promise<Field | undefined> {
  for (const field of fields.filter(({ embedded }) => embedded)) {
    if ((await memberOf(program, field.type, key.text, key))?.kind === "field") return field;
  }
  return undefined;
}
