import type { SourceFile } from "./node.ts";

const DIRECTIVE = /^\/\/ ?typemend:ignore[ \t]+(?<names>[\w-]+(?:,[ \t]*[\w-]+)*)/;

/**
 * Whether `//typemend:ignore RULE reason` names one of these rules or families, on the line or among the
 * comment lines right above it. Commas separate several names.
 */
export function isSuppressed(file: SourceFile, line: number, names: string[]): boolean {
  for (let current = file.lineWithComments(line); current <= line; current++) {
    if (ignoredOn(file, current).some((name) => names.includes(name))) return true;
  }
  return false;
}

function ignoredOn(file: SourceFile, line: number): string[] {
  const column = file.bytes.subarray(file.lineStart(line), file.lineEnd(line)).lastIndexOf("typemend:ignore");
  if (column < 0) return [];
  // The tree tells a comment from a string that looks like one.
  const start = file.lineStart(line) + column;
  const comment = file.nodeAt({ start, end: start }).comments.find((span) => span.start < start && start < span.end);
  if (!comment) return [];
  const text = file.slice(comment.start, comment.end);
  const directive = text.slice(text.search(/\/\/ ?typemend:ignore/));
  return DIRECTIVE.exec(directive)?.groups?.names?.split(/,\s*/) ?? [];
}
