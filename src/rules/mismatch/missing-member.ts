import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { declaredHere, explained, someNames } from "../../repair/reasons/explained.ts";
import { hiddenBy } from "../../repair/reasons/hidden-name.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { memberOnVariable, methodsOnVariable } from "../../repair/reasons/members.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const NOT_INHERITED = "A defined type has the fields of the type that it is defined from, and none of its methods.";
const STAMP = (type: string): string =>
  `package example\n\nimport "time"\n\ntype Stamp ${type}\n\nfunc Year(s Stamp) int {\n\treturn s.Year()\n}\n`;

export const missingMember: ErrorRule = {
  name: "missing-member",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A value has no field or method of the name that is selected on it",
    problem:
      "The name is unexported, belongs to the type that this one is defined from, to the elements of a slice, or to two embedded structs at once; " +
      "or a variable hides the package that has it.",
    reason: `${NOT_INHERITED} Embedding promotes both, as long as no other field at the same depth has the name.`,
    wrong: STAMP("time.Time"),
    right: STAMP("struct{ time.Time }"),
    silent: "There is never a fix. A name that was renamed, moved or misspelt is repaired by other rules.",
  },
  async diagnose(error, context) {
    if (error.code !== "MissingFieldOrMethod" && error.code !== "AmbiguousSelector") return undefined;
    const name = context.file(error.at.path)?.nodeAt(error.at);
    const operand = name?.parent?.field("operand");
    const type = operand && (await context.program.expression(operand))?.type;
    if (!name || !operand || !type || type.kind === "invalid") return undefined;
    if (error.code === "AmbiguousSelector") return ofAmbiguous(context.program, operand, type, name);
    return ofMissing(context, operand, type, name);
  },
};

async function ofAmbiguous(program: Program, operand: Node, type: GoType, name: Node): Promise<Diagnosis> {
  const embedded = (await program.fields(pointee(type))).filter((field) => field.embedded);
  const members = await Promise.all(embedded.map((field) => memberOnVariable(program, field.type, name)));
  const paths = embedded
    .filter((_, index) => members[index])
    .map((field) => quote(`${operand.text}.${field.name}.${name.text}`));
  return explained(
    name,
    `${quote(type)} gets ${quote(name)} from more than one embedded field`,
    `Go prefers none of them. Say which is meant${paths.length > 0 ? `, ${listed(paths, "or")}` : ""}, or declare it on ${quote(pointee(type))} itself.`,
    members.flatMap(declaredHere),
  );
}

async function ofMissing(context: RuleContext, operand: Node, type: GoType, name: Node): Promise<Diagnosis> {
  const { program } = context;
  const base = pointee(type);
  const lacks = (advice: string, thing: Parameters<typeof declaredHere>[0] = base.named): Diagnosis =>
    explained(
      name,
      `${quote(operand)} is ${aType(type)}, which has no field or method ${quote(name)}`,
      advice,
      declaredHere(thing),
    );

  const hidden = operand.type === "identifier" ? await hiddenBy(program, operand) : undefined;
  if (hidden?.kind === "package")
    return lacks(
      `The variable hides the package ${quote(hidden.package)}. Rename it.`,
      await program.lookup(operand.text, operand),
    );

  const home = (await program.file(name)).package;
  const all = [...(await program.fields(base)), ...(await methodsOnVariable(program, base))];
  const visible = all.filter((member) => member.exported || member.package === home);
  const alike = all.filter((member) => member.name.toLowerCase() === name.text.toLowerCase());
  const sealed = alike.find((member) => !visible.includes(member));
  if (sealed && alike.length === 1)
    return explained(
      name,
      `The ${sealed.kind} ${quote(sealed.name)} of ${quote(base)} is unexported`,
      `Only package \`${sealed.package}\` can use a name that starts in lower case. Use what it exports, or export this one there.`,
      declaredHere(sealed),
    );

  const origin = await definedFrom(context, base);
  if (origin && (await memberOnVariable(program, origin, name)))
    return lacks(
      `${NOT_INHERITED} Convert it to ${quote(origin)} for the call, or embed ${quote(origin)} in a struct, which keeps them.`,
    );
  if (base.elem && (await memberOnVariable(program, base.elem, name)))
    return lacks(`Its elements have it. ${base.kind === "chan" ? "Receive one" : "Index it"}, or loop over it.`);
  const outer = await embedderWith(context, base, name);
  if (outer)
    return lacks(
      `${quote(outer)} has it, and embeds ${quote(base)}. But embedding is not inheritance: the inner value knows nothing of the outer one. Pass it what it needs, or move the code to ${quote(outer)}.`,
    );
  if (visible.length > 0) return lacks(`It has ${someNames(visible, 8)}.`);
  return lacks(adviceOnBuiltIn(base, operand, name));
}

function adviceOnBuiltIn({ kind, key, named }: GoType, operand: Node, name: Node): string {
  const helpers = ({ string: "strings", slice: "slices", array: "slices", map: "maps" } as Record<string, string>)[
    kind
  ];
  const none = named || !helpers ? "It has no fields or methods." : "Go's built-in types have no fields or methods.";
  if (!helpers) return none;
  const entry = key?.kind === "string" ? `An entry is ${quote(`${operand.text}["${name.text}"]`)}, its` : "Its";
  return `${none} ${entry} length is ${quote(`len(${operand.text})`)}, and package \`${helpers}\` has functions for most else.`;
}

/** A struct that embeds the type and has the member. */
async function embedderWith(context: RuleContext, { named }: GoType, name: Node): Promise<GoType | undefined> {
  const uses =
    named?.declaration && context.file(named.declaration.path)
      ? await context.program.references(named.declaration)
      : [];
  for (const use of uses) {
    const field = context.file(use.path)?.nodeAt(use).closest("field_declaration");
    const owner = field?.field("name") ? undefined : field?.parent?.parent?.parent?.field("name");
    const type = owner && (await context.program.expression(owner))?.type;
    if (type && (await memberOnVariable(context.program, type, name))) return type;
  }
  return undefined;
}

/** The `U` of `type T U`. Go's own types record only the underlying one. */
async function definedFrom(context: RuleContext, { named }: GoType): Promise<GoType | undefined> {
  const written =
    named?.declaration && context.file(named.declaration.path)?.nodeAt(named.declaration).parent?.field("type");
  const type = written && (await context.program.expression(written))?.type;
  return type?.named && type;
}
