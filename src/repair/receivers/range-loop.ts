import type { Edit } from "../../syntax/edits.ts";
import type { Node } from "../../syntax/node.ts";
import { contains, sameSpan, type Span } from "../../syntax/span.ts";
import { buildEdits } from "../../fix/draft.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isWrittenBetween, usageOfVariable } from "../../semantic/local-flow.ts";
import { mentionAsPointer, mentionsOf, takesEitherForm } from "./mentions.ts";

export interface Loop {
  key: Node;
  value: Node;
  ranged: Node;
  body: Node;
  first: Node;
}

/** Whether the loop that declares this variable can work on the elements themselves, to the same effect but for their methods. */
export async function canRangeInPlace(context: RuleContext, variable: Node): Promise<boolean> {
  const loop = await stableLoop(context, variable);
  const kind = loop && (await context.program.expression(loop.ranged))?.type.kind;
  return (
    (kind === "slice" || kind === "array") && (await usageOfVariable(context.program, variable)).writes.length === 0
  );
}

/** The loop that declares a variable, if its key and what it goes through can stand for the element in its body. */
export async function stableLoop({ program }: RuleContext, variable: Node): Promise<Loop | undefined> {
  const loop = loopOf(variable);
  if (!loop || !/^[\p{L}\d_.]+$/u.test(loop.ranged.text)) return undefined;
  const { key, ranged, first } = loop;
  const isMoved = key.text !== "_" && (await usageOfVariable(program, key)).writes.length > 0;
  const names = [key.text, ranged.text.split(".")[0] ?? ""].filter((name) => name !== "_");
  const isHidden = names.includes(variable.text) || names.some((name) => isRedeclared(loop.body, name));
  return isMoved || isHidden || (await isWrittenBetween(program, ranged, ranged, first)) === "yes" ? undefined : loop;
}

function isRedeclared(body: Node, name: string): boolean {
  return body
    .descendants("short_var_declaration", "range_clause", "var_spec", "parameter_declaration")
    .some((declaration) =>
      (declaration.field("left")?.children ?? declaration.fields("name")).some(({ text }) => text === name),
    );
}

/** Turns `for _, x := range xs` into a loop over `xs[i]`. Mentions in `addressed` become the element's address. */
export async function rangeInPlace(
  context: RuleContext,
  variable: Node,
  addressed: readonly Span[],
): Promise<Edit[] | undefined> {
  const loop = loopOf(variable);
  if (!loop) return undefined;
  const { key, value, ranged, body, first } = loop;
  return buildEdits(context, first, async (draft) => {
    const index = key.text === "_" ? await draft.name("i", "j", "index") : key.text;
    const element = `${ranged.text}[${index}]`;
    draft.replace({ path: key.path, start: key.start, end: value.end }, index);
    const mentions = await mentionsOf(draft, value);
    // A pointer reads better than an index that is written many times, but not where each mention would need a star.
    const isPlain =
      mentions.length === 1 || (mentions.length <= 3 && !mentions.some((one) => takesEitherForm(one, false)));
    if (isPlain && mentions.every((one) => !contains(body, one.closest("func_literal") ?? ranged))) {
      for (const one of mentions)
        draft.replace(one, addressed.some((span) => sameSpan(span, one)) ? `&${element}` : element);
    } else {
      draft.before(first, [`${value.text} := &${element}`]);
      await mentionAsPointer(draft, value, addressed);
    }
  });
}

function loopOf(variable: Node): Loop | undefined {
  const clause = variable.closest("range_clause");
  const [key, value] = clause?.field("left")?.children ?? [];
  const ranged = clause?.field("right");
  const body = clause?.parent?.field("body");
  const first = body?.children[0]?.children[0];
  return key && value === variable && ranged && body && first ? { key, value, ranged, body, first } : undefined;
}
