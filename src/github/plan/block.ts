import { isUtf8 } from "node:buffer";
import { applyEdits, type Edit } from "../../syntax/edits.ts";
import type { SourceText } from "../../syntax/source-text.ts";
import type { Anchor, Diff } from "../diff.ts";

/** A suggestion block: the whole lines that it replaces, and the lines that it puts there. */
export interface Block {
  anchor: Anchor;
  lines: string[];
}

const MAX_BLOCK_BYTES = 20_000;

/** The smallest block that GitHub can commit and that makes exactly these edits of one file, if there is one. */
export function blockFor(edits: readonly Edit[], source: SourceText, diff: Diff): Block | undefined {
  const start = Math.min(...edits.map((edit) => edit.start));
  const end = Math.max(...edits.map((edit) => edit.end));
  const first = source.position(start).line;
  const last = source.position(Math.max(start, end - 1)).line;
  // A neighbour is repeated where the edits join lines, leave a lone blank one, or insert just past a hunk's end.
  const ranges = [
    [first, last],
    [first, last + 1],
    [first - 1, last - 1],
    [first - 1, last],
  ] as const;
  for (const [startLine, line] of ranges) {
    if (!diff.canSuggest(source.path, startLine, line) || end > source.lineStart(line + 1)) continue;
    const lines = replacementOf(source, startLine, line, edits);
    if (lines) return { anchor: { path: source.path, side: "RIGHT", startLine, line }, lines };
  }
  return undefined;
}

export function heightOf({ anchor }: Block): number {
  return anchor.line - anchor.startLine + 1;
}

/** What the edits make of these lines, unless a block cannot say it. */
function replacementOf(source: SourceText, first: number, last: number, edits: readonly Edit[]): string[] | undefined {
  const offset = source.lineStart(first);
  const before = source.bytes.subarray(offset, source.lineStart(last + 1));
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - offset, end: edit.end - offset }));
  const after = applyEdits(before, shifted);
  if (after.length > MAX_BLOCK_BYTES || !isUtf8(after)) return undefined;

  const [old, text] = [withLineFeeds(before), withLineFeeds(after)];
  if (text === old || /[\r\0]/.test(text)) return undefined;
  // GitHub keeps the ending that the last replaced line had, or its lack of one.
  const keepsEnding = old.endsWith("\n");
  if (keepsEnding && text === "") return [];
  if (text.trim() === "" || (keepsEnding && !text.endsWith("\n"))) return undefined;
  return (keepsEnding ? text.slice(0, -1) : text).split("\n");
}

function withLineFeeds(bytes: Buffer): string {
  return bytes.toString().replaceAll("\r\n", "\n");
}
