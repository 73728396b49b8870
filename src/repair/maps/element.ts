import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { dedented } from "../../syntax/statements.ts";
import { effectsIn, isRepeatable } from "../../semantic/effects.ts";
import { isPointeeWrittenDuring, nilnessOf } from "../../semantic/local-flow.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { Draft } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { nameAfter } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import { namesFor } from "../../fix/type-names.ts";
import { keyedElementOf, referenceAt } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { oppositeOf, writerOf } from "../../semantic/variables.ts";
import { withhold } from "../../fix/withheld.ts";

export const WHY = "A map moves its elements as it grows, so an element has no address and can only be replaced whole.";

/** An `m[k]` that holds a struct or an array. */
export interface Element {
  node: Node;
  type: GoType;
}

/** The element that an expression is, or is a part of: `m[k]` for `m[k].size.width`. */
export async function elementUnder(program: Program, expression: Node | undefined): Promise<Element | undefined> {
  const node = expression && unparenthesized(expression);
  if (node?.type !== "selector_expression" && node?.type !== "index_expression") return undefined;
  const facts = await program.expression(node);
  if (facts?.mode !== "mapIndex") return elementUnder(program, node.field("operand"));
  return facts.type.kind === "pointer" ? undefined : { node, type: facts.type };
}

/** A variable for a copy of an element, the lines that declare it, and the line that stores it back. */
export async function copyOf(
  draft: Draft,
  { node, type }: Element,
): Promise<{ name: string; load: string[]; store: string }> {
  const load: string[] = [];
  const parts: string[] = [];
  for (const [part, wish] of [
    [node.field("operand"), "entries"],
    [node.field("index"), "key"],
  ] as const) {
    if (!part) withhold("it is no map element");
    // The map and the key are written twice, but must be evaluated once.
    const name = (await isRepeatable(draft.program, part)) ? undefined : await draft.name(wish, nameAfter(part));
    if (name) load.push(`${name} := ${dedented(part)}`);
    parts.push(name ?? dedented(part));
  }
  const name = await draft.name(...namesFor(type).slice(0, 2), "entry", "elem");
  const element = load.length === 0 ? dedented(node) : `${parts[0] ?? ""}[${parts[1] ?? ""}]`;
  return { name, load: [...load, `${name} := ${element}`], store: `${element} = ${name}` };
}

/** The calls in a statement that may write to the map while the copy is out, so that storing it back would undo that. */
export async function rivalCalls(program: Program, element: Element, parts: Node[]): Promise<Node[]> {
  const map = element.node.field("operand") ?? element.node;
  const calls = (await Promise.all(parts.map((part) => effectsIn(program, part)))).flat();
  const others = calls.filter((call) => !contains(element.node, call));
  const answers = await Promise.all(others.map((call) => isPointeeWrittenDuring(program, map, call)));
  return others.filter((_, index) => answers[index] !== "no");
}

/** The label of a fix that stores an element back, or why there is none. Storing in a nil map panics. */
export async function labelOfStore(
  context: RuleContext,
  { node }: Element,
  title: string,
  caution?: string,
): Promise<Omit<Candidate, "edits"> | { unmade: string }> {
  const map = node.field("operand") ?? node;
  const { state } = await nilnessOf(context.program, map);
  if (state === "nil" || (await isElementOfEmptyMap(context, map)))
    return { unmade: `${quote(map)} has not been made, and storing in a nil map panics` };
  return labelOf([title], [caution, state === "notNil" ? undefined : `It panics if ${quote(map)} is nil.`]);
}

/** Whether `x.outer[k]` is always nil: the field is its package's own, is only given empty maps, and nothing stores in it. */
async function isElementOfEmptyMap(context: RuleContext, map: Node): Promise<boolean> {
  const { program } = context;
  const outer = map.type === "index_expression" ? map.field("operand") : undefined;
  const field = outer && (await program.expression(outer))?.object;
  if (field?.kind !== "field" || field.exported || field.type.kind !== "map" || !field.declaration) return false;
  const isEmpty = (value: Node | undefined): boolean =>
    asCall(value)?.callee.text === "make" || value?.field("body")?.children.length === 0;
  const uses = (await program.references(field.declaration)).map((at) => context.file(at.path)?.nodeAt(at));
  const keepsEmpty = (name: Node | undefined): boolean => {
    const whole = name && referenceAt(name).whole;
    if (!whole) return false;
    const isIndexed = whole.parent?.type === "index_expression" && whole.parent.field("operand") === whole;
    if (isIndexed) return !writerOf(whole.parent);
    return isEmpty(writerOf(whole) ? oppositeOf(whole) : keyedElementOf(name)?.children[1]?.children[0]);
  };
  // A literal without keys fills the field unseen, so one use must show where the map is made.
  return (
    uses.every(keepsEmpty) && uses.some((name) => name && referenceAt(name).whole.parent?.type !== "index_expression")
  );
}
