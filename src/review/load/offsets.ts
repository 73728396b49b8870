import { applyEdits, type Edit } from "../../syntax/edits.ts";
import { spanOf, type Span } from "../../syntax/span.ts";

// Maps places in an edited file back to the file as it was. `applied` is the edits of that file, in order.

/** An end that lies in new text moves outwards, to the edge of what that text replaced. */
export function spanBefore({ path, start, end }: Span, applied: readonly Edit[]): Span {
  const before = { path, start, end };
  for (const { edit, from, to, growth } of placed(applied)) {
    if (start >= to) before.start = start - growth;
    else if (start >= from) before.start = edit.start;
    if (end > to) before.end = end - growth;
    else if (end > from) before.end = edit.end;
  }
  return { ...before, end: Math.max(before.start, before.end) };
}

/** Nothing for an edit that reaches into new text, or across a place where text was removed. */
export function editBefore(edit: Edit, applied: readonly Edit[]): Edit | undefined {
  if (placed(applied).some(({ from, to }) => edit.start < to && from < edit.end)) return undefined;
  const { start } = spanBefore(edit, applied);
  return { ...edit, start, end: start + edit.end - edit.start };
}

/** The edits that do in one step what `applied` and then `later` do. Those that touch in the edited file become one. */
export function composed(applied: readonly Edit[], later: readonly Edit[], edited: Buffer): Edit[] {
  const pieces = [
    ...placed(applied).map(({ edit, from, to }) => ({
      path: edit.path,
      start: from,
      end: to,
      growth: to - from - (edit.end - edit.start),
      later: [],
    })),
    ...later.map((edit) => ({ ...spanOf(edit), growth: 0, later: [edit] })),
  ].sort((a, b) => a.start - b.start);
  const groups: (Span & { growth: number; later: Edit[] })[] = [];
  for (const piece of pieces) {
    const last = groups.at(-1);
    if (!last || last.end < piece.start) groups.push(piece);
    else
      groups[groups.length - 1] = {
        ...last,
        end: Math.max(last.end, piece.end),
        growth: last.growth + piece.growth,
        later: [...last.later, ...piece.later],
      };
  }
  let shift = 0;
  return groups.map(({ path, start, end, growth, later: inside }) => {
    const local = inside.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
    const text = applyEdits(edited.subarray(start, end), local).toString();
    shift += growth;
    return { path, start: start - shift + growth, end: end - shift, text };
  });
}

/** Where each edit's text stands in the edited file, and how much the file has grown up to its end. */
function placed(applied: readonly Edit[]): { edit: Edit; from: number; to: number; growth: number }[] {
  let growth = 0;
  return applied.map((edit) => {
    const from = edit.start + growth;
    const to = from + Buffer.byteLength(edit.text);
    growth = to - edit.end;
    return { edit, from, to, growth };
  });
}
