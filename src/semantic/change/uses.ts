import type { CompileError, GoObject } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Call } from "../../syntax/expressions.ts";
import { importsOf } from "../../syntax/imports.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan, type Span } from "../../syntax/span.ts";
import type { RuleContext } from "../context.ts";
import { pointee } from "../kinds.ts";
import type { Pair } from "./alignment.ts";
import type { Declaration } from "./declaration.ts";
import { isProof, type Succession } from "./evidence.ts";
import type { Matcher } from "./matcher.ts";
import type { ChangeModel } from "./model.ts";

const MOST_NAMES = 30;

const MISSING_NAME = [
  ...["UndeclaredName", "UndeclaredImportedName", "UnexportedName"],
  ...["MissingFieldOrMethod", "MissingLitField", "UnexportedLitField"],
];

/** A name where it is used. */
export interface Reference {
  name: Node;
  /** The name with what stands before its dot. */
  whole: Node;
  /** The package or value before the dot. */
  operand?: Node;
}

/** A use of a name that the base declared and the head does not, or not where the use can see it. */
export interface StaleUse extends Reference, Succession {
  model: ChangeModel;
  matcher: Matcher;
  was: Declaration;
}

export function referenceAt(node: Node): Reference {
  const name =
    node.type === "selector_expression" || node.type === "qualified_type" ? (node.children.at(-1) ?? node) : node;
  const { parent } = name;
  const isSelected =
    (parent?.type === "selector_expression" || parent?.type === "qualified_type") && parent.children[1] === name;
  return isSelected ? { name, whole: parent, operand: parent.children[0] } : { name, whole: name };
}

/** The name that an error says is not there. */
export function missingName({ code, at }: CompileError, context: RuleContext): Reference | undefined {
  const node = MISSING_NAME.includes(code) ? context.file(at.path)?.nodeAt(at) : undefined;
  const reference = node && referenceAt(node.type === "keyed_element" ? (node.children[0]?.children[0] ?? node) : node);
  return reference?.name.type.endsWith("identifier") ? reference : undefined;
}

/** The `key: value` whose key this is. */
export function keyedElementOf(name: Node): Node | undefined {
  const element = name.parent?.parent;
  return element?.type === "keyed_element" && element.children[0] === name.parent ? element : undefined;
}

const staleUses = new WeakMap<CompileError, Promise<StaleUse | undefined>>();

/** What a missing name referred to in the base, and what became of that. */
export function staleUse(error: CompileError, context: RuleContext): Promise<StaleUse | undefined> {
  const find = async (): Promise<StaleUse | undefined> => {
    const [model, missing] = [context.change, context.change && missingName(error, context)];
    if (!model || !missing) return undefined;
    const own = (await byName(missing, error.code, context, model)) ?? (await byPlace(missing.name, model));
    const reference = own ? missing : await behindQualifier(missing, model);
    const found = own ?? (reference && (await byPlace(reference.name, model)));
    if (!reference || !found) return undefined;
    const succession = found.matcher.successorOf(found.was);
    const wider = isProof(succession.match?.ground) ? undefined : await model.widerMatcherFor(found.was);
    const again = wider?.was.find(found.was.package, found.was.owner, found.was.name);
    const further = again && wider?.successorOf(again);
    if (wider && again && further?.match) return { ...reference, model, matcher: wider, was: again, ...further };
    return { ...reference, model, ...found, ...succession };
  };
  const known = staleUses.get(error) ?? find();
  staleUses.set(error, known);
  return known;
}

/** The declaration of an object beside its predecessor, if the change can have touched it. */
export async function pairOf(
  object: Pick<GoObject, "package" | "declaration"> | undefined,
  model: ChangeModel | undefined,
): Promise<Pair | undefined> {
  const at = object?.declaration;
  const matcher =
    at && model && (await model.mayHaveChanged(object.package, at.path))
      ? await model.matcherFor(object.package)
      : undefined;
  const now = at && matcher?.now.all.find((declaration) => sameSpan(declaration.at, at));
  const was = now && matcher?.predecessorOf(now);
  return matcher && was && { matcher, was, now };
}

/** The type of the struct literal that has this key, or of the value before the dot. */
export async function holderOf({ name, operand }: Reference, { program }: RuleContext): Promise<GoType | undefined> {
  const literal = keyedElementOf(name)?.parent;
  const holder = operand ?? (literal?.parent?.type === "composite_literal" ? literal.parent : literal);
  const type = holder && (await program.expression(holder))?.type;
  return type && type.kind !== "invalid" ? pointee(type) : undefined;
}

/** What the name at a place of the base refers to. */
export async function objectInBase(at: Span, model: ChangeModel): Promise<GoObject | undefined> {
  return (await (await model.setting.base.program()).expression(at))?.object;
}

type Found = Pick<StaleUse, "matcher" | "was">;

/** It also serves a line that the change wrote, which has no place in the base. */
async function byName(
  reference: Reference,
  code: string,
  context: RuleContext,
  model: ChangeModel,
): Promise<Found | undefined> {
  const { name, operand } = reference;
  const inPackage = async (path: string): Promise<Found | undefined> => {
    const matcher = await model.matcherFor(path);
    const was = matcher?.was.find(model.pathBefore(path), "", name.text);
    return matcher && was && { matcher, was };
  };
  if (code === "UndeclaredName") {
    const dotted = importsOf(name.file.root).filter(({ alias }) => alias === ".");
    const paths = [(await context.program.file(name)).package, ...dotted.map(({ path }) => path)];
    return (await Promise.all(paths.map(inPackage))).find(Boolean);
  }
  const qualifier = operand && (await context.program.expression(operand))?.object;
  if (qualifier?.kind === "package") return inPackage(qualifier.package);
  const { named } = (await holderOf(reference, context)) ?? {};
  const matcher = named && (await model.matcherFor(named.package));
  const type = named && matcher?.now.find(named.package, "", named.name);
  const owner = type && matcher?.predecessorOf(type);
  const was = owner && matcher?.was.find(owner.package, owner.name, name.text);
  return matcher && was && { matcher, was };
}

/** It also finds what was promoted from an embedded type, or selected from a value that has another type now. */
async function byPlace(name: Node, model: ChangeModel): Promise<Found | undefined> {
  const object = await formerObject(name, model);
  const declared = object?.name === name.text ? object.declaration : undefined;
  const matcher = object && declared && (await model.matcherFor(object.package));
  const was = declared && matcher?.was.all.find((declaration) => sameSpan(declaration.at, declared));
  return matcher && was && { matcher, was };
}

/** `old.Name`, where `old` is undefined because its package's import is gone. */
async function behindQualifier({ whole }: Reference, model: ChangeModel): Promise<Reference | undefined> {
  const outer = whole.parent && referenceAt(whole.parent);
  return outer?.operand === whole && (await formerObject(whole, model))?.kind === "package" ? outer : undefined;
}

/** What a name on an unchanged line referred to in the base. */
async function formerObject(name: Node, model: ChangeModel): Promise<GoObject | undefined> {
  const { change } = model.setting;
  const at = model.setting.reviewed(name);
  const diff = change.diff(at.path);
  if (change.firstChangedLine(at) !== undefined) return undefined;
  const { line, column } = diff?.head.position(at.start) ?? { line: 0, column: 0 };
  const start = diff ? diff.base.lineStart(diff.origin(line).first) + column - 1 : at.start;
  return objectInBase({ path: diff?.base.path ?? at.path, start, end: start + at.end - at.start }, model);
}

/** The names in the code that has an error, and in what that is assigned to, compared with or given as the key of. */
export function namesAround({ at }: CompileError, context: RuleContext): Node[] {
  const node = context.change && context.file(at.path)?.nodeAt(at);
  const outer =
    node?.parent?.type === "expression_list" || node?.parent?.type === "literal_element"
      ? node.parent.parent
      : node?.parent;
  const isJoint = /^(assignment_statement|binary_expression|keyed_element|selector_expression)$/.test(
    outer?.type ?? "",
  );
  const namesIn = (part: Node): Node[] =>
    part.type === "block"
      ? []
      : part.type.endsWith("identifier")
        ? [part]
        : part.children.toReversed().flatMap(namesIn);
  return [...new Set([node, isJoint ? outer : undefined].flatMap((part) => (part ? namesIn(part) : [])))].slice(
    0,
    MOST_NAMES,
  );
}

/** The declaration that a call runs, or the type of the function that it calls, beside its predecessor. */
export async function calleeOf({ callee }: Call, { program, change }: RuleContext): Promise<Pair | undefined> {
  const bare = /^(index_expression|generic_type)$/.test(callee.type) ? (callee.children[0] ?? callee) : callee;
  const facts = change && (await program.expression(referenceAt(bare).name));
  if (facts?.mode === "type") return undefined;
  const own = await pairOf(facts?.object, change);
  const pair = own?.now.signature
    ? own
    : await pairOf(change && (await program.expression(callee))?.type.named, change);
  return pair?.was.signature && pair.now.signature ? pair : undefined;
}
