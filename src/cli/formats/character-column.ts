import type { SourceText } from "../../syntax/source-text.ts";

/** A report's columns count bytes. Editors count UTF-16 code units, and do not count a byte-order mark. */
export function characterColumn(source: SourceText | undefined, line: number, byteColumn: number): number {
  if (!source) return byteColumn;
  const start = source.lineStart(line);
  return source.slice(start, start + byteColumn - 1).replace(/^\ufeff/, "").length + 1;
}
