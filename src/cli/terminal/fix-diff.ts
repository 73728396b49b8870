import { structuredPatch } from "diff";
import type { Review } from "../../report/review.ts";
import { applyEdits, type Edit, editsByPath } from "../../syntax/edits.ts";
import { printable } from "./printable.ts";

export interface Hunk {
  path: string;
  lines: DiffLine[];
}

export interface DiffLine {
  /** In the file before the fix for `-`, and after it for `+`. */
  line: number;
  sign: "-" | "+";
  text: string;
}

export function hunksOf(edits: readonly Edit[], source: Review["source"]): Hunk[] {
  return [...editsByPath(edits)].flatMap(([path, ofFile]) => {
    const before = source(path)?.bytes;
    if (!before) return [];
    const after = applyEdits(before, ofFile);
    const { hunks } = structuredPatch(path, path, before.toString(), after.toString(), "", "", { context: 0 });
    return hunks.map(({ lines, oldStart, newStart }) => ({
      path,
      lines: [...linesWith("-", lines, oldStart), ...linesWith("+", lines, newStart)],
    }));
  });
}

function linesWith(sign: DiffLine["sign"], lines: string[], firstLine: number): DiffLine[] {
  return lines
    .filter((text) => text.startsWith(sign))
    .map((text, index) => ({ line: firstLine + index, sign, text: printable(text.slice(1).replace(/\r$/, "")) }));
}
