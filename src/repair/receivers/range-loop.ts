import type { Edit } from "../../syntax/edits.ts";
import type { Node } from "../../syntax/node.ts";
import { contains, sameSpan, type Span } from "../../syntax/span.ts";
import { buildEdits } from "../../fix/draft.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { mentionAsPointer, mentionsOf } from "./mentions.ts";

interface Loop {
  key: Node;
  value: Node;
  ranged: Node;
  body: Node;
  first: Node;
}

/** Whether the loop that declares this variable can work on the elements themselves, to the same effect but for their methods. */
export async function canRangeInPlace(context: RuleContext, variable: Node): Promise<boolean> {
  const loop = loopOf(variable);
  if (!loop || !/^[\p{L}\d_.]+$/u.test(loop.ranged.text)) return false;
  const kind = (await context.program.expression(loop.ranged))?.type.kind;
  const targets = loop.body
    .descendants("assignment_statement", "inc_statement", "dec_statement")
    .flatMap((statement) => statement.field("left")?.children ?? statement.children);
  const isChanged = (name: Node): boolean =>
    targets.some(({ text }) => text === name.text || (name === variable && text.startsWith(`${name.text}.`)));
  return (kind === "slice" || kind === "array") && !isChanged(variable) && !isChanged(loop.ranged);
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
    const [only, ...others] = await mentionsOf(draft, value);
    const declares = body.descendants("short_var_declaration", "var_spec", "range_clause", "func_literal");
    if (only && others.length === 0 && !declares.some((node) => node.start < only.start && !isValueOf(node, only))) {
      draft.replace(only, addressed.some((span) => sameSpan(span, only)) ? `&${element}` : element);
    } else {
      draft.before(first, [`${value.text} := &${element}`]);
      await mentionAsPointer(draft, value, addressed);
    }
  });
}

/** A declaration shadows nothing in its own right-hand side. */
function isValueOf(declaration: Node, mention: Node): boolean {
  const value = declaration.field("right");
  return value !== undefined && contains(value, mention);
}

function loopOf(variable: Node): Loop | undefined {
  const clause = variable.closest("range_clause");
  const [key, value] = clause?.field("left")?.children ?? [];
  const ranged = clause?.field("right");
  const body = clause?.parent?.field("body");
  const first = body?.children[0]?.children[0];
  return key && value === variable && ranged && body && first ? { key, value, ranged, body, first } : undefined;
}
