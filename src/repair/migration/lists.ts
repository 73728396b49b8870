import type { Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";

/**
 * Turns a list with commas into another, of its own items and new text. Items that keep their order are not touched,
 * so that other fixes can work inside them. `close` is where an item goes if the list is empty.
 */
export function rewriteList(draft: Draft, items: readonly Node[], next: readonly (Node | string)[], close: Span): void {
  const own = next.filter((item) => typeof item !== "string");
  const isInOrder = own.every((item, i) => items.includes(item) && item.start > (own[i - 1]?.start ?? -1));
  const kept = own.filter((item) => isInOrder || items.indexOf(item) === next.indexOf(item));
  const separator =
    items.length > 0 && items.every(({ startsLine }) => startsLine) && items[0]?.parent?.type !== "expression_list"
      ? ",\n"
      : ", ";
  for (let gap = 0; gap <= kept.length; gap++) {
    const [before, after] = [kept[gap - 1], kept[gap]];
    const between = <Item>(list: readonly (Item | Node)[]): (Item | Node)[] =>
      list.slice(before ? list.indexOf(before) + 1 : 0, after ? list.indexOf(after) : undefined);
    const removed = between(items);
    const text = between(next)
      .map((item) => (typeof item === "string" ? item : item.text))
      .join(separator);
    const [first, last] = [removed[0], removed.at(-1)];
    if (first && last && text !== "") replaceCode(draft, first, first.start, last.end, text);
    else if (first && last) removeItems(draft, first, last, before, after, close);
    else if (text !== "" && after) draft.insert(close.path, after.start, text + separator);
    else if (text !== "") draft.insert(close.path, before?.end ?? close.start, before ? separator + text : text);
  }
}

/** Removes a statement, or an element of a literal, with its lines if it has them to itself. */
export function removeNode(draft: Draft, node: Node): void {
  const { file, path, parent } = node;
  if (hasOwnLines(node, node)) {
    draft.replace({ path, start: file.lineStart(node.line), end: file.lineStart(node.endLine + 1) }, "");
  } else if (parent?.type === "literal_value") {
    rewriteList(
      draft,
      parent.children,
      parent.children.filter((other) => other !== node),
      closeOf(parent),
    );
  } else withhold("the statement shares its line");
}

/** The place before the bracket that ends a list. */
export function closeOf({ path, end }: Span): Span {
  return { path, start: end - 1, end: end - 1 };
}

function removeItems(
  draft: Draft,
  first: Node,
  last: Node,
  before: Node | undefined,
  after: Node | undefined,
  close: Span,
): void {
  const { file, path } = first;
  if ((before ?? after) && hasOwnLines(first, last))
    draft.replace({ path, start: file.lineStart(first.line), end: file.lineStart(last.endLine + 1) }, "");
  else if (after && (!before || after.line === last.endLine)) replaceCode(draft, first, first.start, after.start, "");
  else if (before) replaceCode(draft, first, before.end, after ? last.end : endOfLabel(last), "");
  else replaceCode(draft, first, first.parent ? first.parent.start + 1 : first.start, close.start, "");
}

/** A comment right after an item names it, as a label for a bare `nil` does, and goes with it. */
function endOfLabel({ file, end, endLine }: Node): number {
  return end + Buffer.byteLength(/^ *\/\*.*?\*\//.exec(file.slice(end, file.lineEnd(endLine)))?.[0] ?? "");
}

function hasOwnLines(first: Node, last: Node): boolean {
  return (
    first.startsLine && /^,?\s*(\/\/.*|\/\*.*\*\/)?$/.test(last.file.slice(last.end, last.file.lineEnd(last.endLine)))
  );
}

function replaceCode(draft: Draft, { path, parent, file }: Node, start: number, end: number, text: string): void {
  const lost = parent?.comments.filter((comment) => start <= comment.start && comment.end <= end) ?? [];
  if (lost.some((comment) => text !== "" || file.slice(comment.start, comment.end).startsWith("//")))
    withhold("a comment would be lost");
  const margin = file.indentation(file.position(start).line);
  draft.replace({ path, start, end }, text.replaceAll(`\n${margin}`, "\n"));
}
