import type { GoType } from "../../checker/go-type.ts";
import type { Node } from "../../syntax/node.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { assignedTo, mentionsOf } from "../../semantic/nilness/syntax.ts";

const NOUNS: Partial<Record<GoType["kind"], string>> = {
  slice: "slice",
  map: "map",
  func: "function",
  chan: "channel",
};

/** The first sentence of an explanation: what the value is, and why it may be nil. */
export function whyNil(found: TypedNil): string {
  const { node, given, result } = found;
  return `${quote(node)} ${result === undefined ? "is" : "gives"} ${aType(given)}${causeOf(found)}.`;
}

function causeOf({ node, source, alwaysNil }: TypedNil): string {
  const name = quote(source.name);
  switch (source.kind) {
    case "variable":
      if (alwaysNil) return " that is always nil here";
      return source.name === node.text ? " that is nil on some paths to this line" : ` that is nil when ${name} is`;
    case "assignment":
      return " that may have been set to nil";
    case "return":
      return `, and ${source.name ? name : "the function literal"} can return nil`;
    case "argument":
      return `, and a call passes nil${source.name && ` to ${name}`}`;
    case "field":
      return `, and the field ${name} may be unset`;
    case "global":
      return source.name === node.text ? " that is nil until something sets it" : `, and ${name} may be unset`;
    case "lookup":
      return " that is nil when the map lacks the key";
    case "assertion":
      return " that is nil when the type assertion fails";
    case "tested":
      return " that is still used after a test has found it nil";
    case "unseen":
      return " that another caller tests for nil";
  }
}

/** "An interface that holds a nil pointer is not nil" */
export function whyNotNil({ given }: TypedNil): string {
  return `An interface that holds a nil ${NOUNS[given.kind] ?? "pointer"} is not nil`;
}

/** A last sentence on why the interface is not simply given a plain nil, or nothing. */
export function whyNoGuard({ reliance, given }: TypedNil): string {
  if (!reliance?.isCertain) return "";
  const use = reliance.method ? `the call of ${quote(reliance.method)}` : "the type assertion";
  return ` A plain \`nil\` would make ${use} panic, so test the ${quote(given)} itself.`;
}

/** The same for the places where one pointer is given to one callee. */
export async function repeatKeyOf({ program }: RuleContext, { node, source }: TypedNil): Promise<string | undefined> {
  const place = await program.wanted(node);
  if (place?.place !== "argument" || !place.owner) return undefined;
  const field = node.field("field") && (await program.expression(node))?.object?.declaration;
  return JSON.stringify([field ?? source.at, place.declaration ?? place.owner, place.index]);
}

/** The test that the typed nil defeats: "`err != nil` in `Handle` is true even then". */
export function defeatedTest(context: RuleContext, { comparison, node }: TypedNil): string | undefined {
  if (comparison?.library) return `the nil test behind ${quote(comparison.library)} lets it through`;
  const test = comparison && context.file(comparison.at.path)?.nodeAt(comparison.at);
  if (!test) return undefined;
  const fn = declaredFunction(test);
  const place = fn && fn !== declaredFunction(node) ? ` in ${quote(fn.field("name") ?? "")}` : "";
  if (test.type !== "binary_expression") return `\`case nil\`${place} does not match it`;
  return `${quote(test)}${place} is ${test.operator === "!="} even then`;
}

/** The places in the repository where the nil comes from, and where it is missed. */
export async function evidenceOf(context: RuleContext, found: TypedNil): Promise<Note[]> {
  const { source, comparison, wanted, reliance } = found;
  const use = reliance?.isCertain ? context.file(reliance.at.path)?.nodeAt(reliance.at) : undefined;
  const origin = context.file(source.at.path)?.nodeAt(source.at);
  const test = comparison && context.file(comparison.at.path)?.nodeAt(comparison.at);
  return [
    ...(origin ? [await sourceNote(context, found, origin)] : []),
    ...(test ? [{ at: test, message: `This test of the ${quote(wanted)} cannot see the nil inside it` }] : []),
    ...(use ? [{ at: use, message: `This would panic on a nil ${quote(wanted)}` }] : []),
  ];
}

async function sourceNote(context: RuleContext, { source, given }: TypedNil, at: Node): Promise<Note> {
  const name = quote(source.name);
  if (source.kind === "variable" && !startsOutNil(at)) {
    const reset = (await mentionsOf(context, at)).find((mention) => assignedTo(mention)?.type === "nil");
    return reset ? { at: reset, message: `${name} is set to nil here` } : { at, message: `${name} is declared here` };
  }
  const messages = {
    variable: `${name} starts out as a nil ${quote(given)}`,
    assignment: "Nil is stored here",
    return: `A nil ${quote(given)} is returned here`,
    argument: `A nil ${quote(given)} is passed here`,
    field: `${name} is nil until something sets it`,
    global: `${name} is nil until something sets it`,
    lookup: "A missing key gives nil here",
    assertion: "A failed assertion gives nil here",
    tested: "This test shows that it may be nil",
    unseen: "This caller expects that it may be nil",
  };
  return { at, message: messages[source.kind] };
}

function startsOutNil({ parent }: Node): boolean {
  if (parent?.type === "var_spec") return !parent.field("value");
  return parent?.parent !== undefined && parent.parent.parent?.field("result") === parent.parent;
}

function declaredFunction(node: Node): Node | undefined {
  return node.closest("function_declaration", "method_declaration");
}
