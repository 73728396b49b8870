import type { Span } from "./span.ts";

/** Replaces a range of bytes. An empty range inserts. */
export interface Edit extends Span {
  text: string;
}

const IMPORT_LINE = /^(?=[^]*\n)\s*(?:\w+ )*"(?<path>[^"]+)"\s*$/;

/**
 * Sorts edits as they are applied. Identical ones count once. Insertions at one place keep their order,
 * except that import lines are sorted, as gofmt would sort them.
 */
export function orderEdits(edits: readonly Edit[]): Edit[] {
  const unique = new Map(edits.map((edit) => [JSON.stringify([edit.path, edit.start, edit.end, edit.text]), edit]));
  return [...unique.values()].sort(
    (a, b) =>
      Number(a.path > b.path) - Number(a.path < b.path) || a.start - b.start || a.end - b.end || byImportPath(a, b),
  );
}

function byImportPath(a: Edit, b: Edit): number {
  const [first = "", second = ""] = [a, b].map(({ text }) => {
    const path = IMPORT_LINE.exec(text)?.groups?.path;
    // A blank line goes after lines that are added at a line's end, and before those added at a line's start.
    return path === undefined ? "2" : `${/^\r?\n/.test(text) ? 1 : 3}${isStandard(path) ? 1 : 2}${path}`;
  });
  return Number(first > second) - Number(first < second);
}

/** Whether an import path is the standard library's, whose imports come first. */
export function isStandard(path: string): boolean {
  return !/^[^/]*\./.test(path);
}

export function insertAt(path: string, offset: number, text: string): Edit {
  return { path, start: offset, end: offset, text };
}

export function editsOverlap(edits: readonly Edit[]): boolean {
  return orderEdits(edits).some((edit, index, ordered) => {
    const previous = ordered[index - 1];
    return previous?.path === edit.path && edit.start < previous.end;
  });
}

export function editsByPath(edits: readonly Edit[]): Map<string, Edit[]> {
  const byPath = new Map<string, Edit[]>();
  for (const edit of orderEdits(edits)) {
    const ofFile = byPath.get(edit.path);
    if (ofFile) ofFile.push(edit);
    else byPath.set(edit.path, [edit]);
  }
  return byPath;
}

/** Applies the edits of one file. Overlapping ones throw. */
export function applyEdits(content: Buffer, edits: readonly Edit[]): Buffer {
  const parts: Buffer[] = [];
  let offset = 0;
  for (const edit of orderEdits(edits)) {
    if (edit.start < offset) throw new Error(`Edits overlap in ${edit.path} at byte ${edit.start}`);
    parts.push(content.subarray(offset, edit.start), Buffer.from(edit.text));
    offset = edit.end;
  }
  return Buffer.concat([...parts, content.subarray(offset)]);
}
