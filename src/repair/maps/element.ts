import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { dedented } from "../../syntax/statements.ts";
import type { Draft } from "../../fix/draft.ts";
import { effectsIn, isRepeatable } from "../../semantic/effects.ts";
import { nameAfter } from "../../fix/names.ts";
import { withhold } from "../../fix/withheld.ts";
import { namesFor } from "../../fix/type-names.ts";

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

/** The part of a type that goes wrong in a copy, such as a `sync.Mutex`. */
export async function uncopyablePart(program: Program, type: GoType): Promise<GoType | undefined> {
  if (type.kind === "array" && type.elem) return uncopyablePart(program, type.elem);
  if (type.kind !== "struct") return undefined;
  const { package: path, name } = type.named ?? {};
  if (path === "sync" || path === "sync/atomic" || (path === "strings" && name === "Builder")) return type;
  const parts = await Promise.all((await program.fields(type)).map((field) => uncopyablePart(program, field.type)));
  return parts.find(Boolean);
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
  const root = element.node.descendants("identifier")[0];
  const isGlobal = root && (await program.expression(root))?.object?.kind === "global";
  const calls = (await Promise.all(parts.map((part) => effectsIn(program, part)))).flat();
  const rivals = await Promise.all(
    calls.map(async (call) => {
      const callee = call.field("function");
      const object = callee && (await program.expression(callee))?.object;
      if (contains(element.node, call) || !callee) return false;
      if (object?.kind === "builtin" || object?.declaration?.path.startsWith("/")) {
        return (await rivalCalls(program, element, call.field("arguments")?.children ?? [])).length > 0;
      }
      const mentionsMap = call.descendants("identifier").some(({ text }) => text === root?.text);
      return isGlobal === true || mentionsMap || !["func", "method"].includes(object?.kind ?? "");
    }),
  );
  return calls.filter((_, index) => rivals[index]);
}
