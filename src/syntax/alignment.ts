import { insertAt, type Edit } from "./edits.ts";
import type { SourceFile } from "./node.ts";

/**
 * The changes of padding that keep the comments at the ends of edited lines in their column.
 * Other lines are left alone, since a fix that reached them might no longer fit in a suggestion.
 */
export function keepCommentColumns(file: SourceFile, edits: readonly Edit[]): Edit[] {
  const lineOf = (edit: Edit): number => file.position(edit.start).line;
  return [...new Set(edits.map(lineOf))].flatMap((line) => {
    const own = edits.filter((edit) => lineOf(edit) === line);
    const gap = gapBeforeComment(file, line);
    if (!gap || own.some(({ end, text }) => end > gap.start || text.includes("\n"))) return [];
    const untouched = [line - 1, line + 1].filter((other) => !edits.some((edit) => lineOf(edit) === other));
    if (!untouched.some((other) => gapBeforeComment(file, other)?.column === gap.column)) return [];
    const growth = own.reduce((sum, { start, end, text }) => sum + widthOf(text) - widthOf(file.slice(start, end)), 0);
    if (growth < 0) return [insertAt(file.path, gap.end, " ".repeat(-growth))];
    // One edit for each blank: those of two fixes on one line are then identical, and never overlap.
    const blanks = Array.from({ length: Math.min(growth, gap.end - gap.start - 1) }, (_, index) => gap.end - index);
    return blanks.map((end) => ({ path: file.path, start: end - 1, end, text: "" }));
  });
}

function gapBeforeComment(file: SourceFile, line: number): { start: number; end: number; column: number } | undefined {
  const { code, blanks } =
    /^(?<code>\s*(?:"(?:\\.|[^"\\])*"|[^"`])*?\S)(?<blanks> +)\/\//.exec(file.line(line))?.groups ?? {};
  if (code === undefined || blanks === undefined) return undefined;
  const start = file.lineStart(line) + Buffer.byteLength(code);
  return { start, end: start + blanks.length, column: widthOf(code + blanks) };
}

function widthOf(text: string): number {
  return Array.from(text).length;
}
