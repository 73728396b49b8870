import type { Edit } from "../syntax/edits.ts";
import type { Span } from "../syntax/span.ts";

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
