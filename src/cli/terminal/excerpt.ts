import stringWidth from "string-width";
import type { Finding } from "../../report/report.ts";
import type { SourceText } from "../../syntax/source-text.ts";
import { printable } from "./printable.ts";

const MOST_LINES = 4;
const LONGEST_PART = 100;

export interface MarkedLine {
  line: number;
  text: string;
  /** Carets beneath the marked part, counted in terminal cells. */
  underline: string;
}

/** The lines of a finding, without the middle of a long range. */
export function markedLines(finding: Finding, source: SourceText): MarkedLine[] {
  const count = Math.max(finding.endLine - finding.line + 1, 1);
  const all = Array.from({ length: count }, (_, index) => finding.line + index);
  const shown = count > MOST_LINES ? [...all.slice(0, MOST_LINES - 1), finding.endLine] : all;
  return shown.map((line) => markLine(line, finding, source));
}

function markLine(line: number, finding: Finding, source: SourceText): MarkedLine {
  const text = source.line(line);
  const upTo = (column: number): number =>
    source.slice(source.lineStart(line), source.lineStart(line) + column - 1).length;
  const start = line === finding.line ? upTo(finding.column) : text.length - text.trimStart().length;
  const end = line === finding.endLine ? upTo(finding.endColumn) : text.length;

  const before = clipStart(printable(text.slice(0, start)));
  const marked = clipEnd(printable(text.slice(start, end)));
  const after = clipEnd(printable(text.slice(end)));
  const carets = Math.max(stringWidth(marked), line === finding.line ? 1 : 0);
  return { line, text: before + marked + after, underline: " ".repeat(stringWidth(before)) + "^".repeat(carets) };
}

function clipStart(text: string): string {
  return text.length > LONGEST_PART ? `…${text.slice(-LONGEST_PART)}` : text;
}

function clipEnd(text: string): string {
  return text.length > LONGEST_PART ? `${text.slice(0, LONGEST_PART)}…` : text;
}
