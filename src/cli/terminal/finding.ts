import type { DeclarationChange, Finding, RelatedPlace } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { causeOf } from "../../report/wording.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import { markedLines } from "./excerpt.ts";
import { type Hunk, hunksOf } from "./fix-diff.ts";
import { type Look, paragraph } from "./look.ts";
import { printable } from "./printable.ts";

const MOST_NOTES = 6;
const MOST_DECLARATION_LINES = 12;

interface Frame {
  look: Look;
  source: Review["source"];
  /** As many spaces as the widest line number has digits. */
  margin: string;
}

/** A finding as rustc would lay it out. */
export function findingLines(finding: Finding, source: Review["source"], look: Look): string[] {
  const [fix, ...otherFixes] = finding.fixes;
  const hunks = hunksOf(fix?.edits ?? [], source);
  const places = [
    ...finding.related,
    ...(finding.cause ? [finding.cause] : []),
    ...hunks.flatMap(({ lines }) => lines),
  ];
  const lastLine = Math.max(finding.endLine, ...places.map(({ line }) => line));
  const frame = { look, source, margin: " ".repeat(String(lastLine).length) };
  return [
    ...mistakeLines(finding, frame),
    ...noteLines(finding, frame),
    ...(fix ? fixLines(fix, hunks, finding.path, frame) : []),
    ...otherFixes.flatMap(({ title, safety }) => aside("or: ", `${title} (${safety})`, frame)),
  ];
}

/** The old and the new declaration, each with its label. */
export function changeLines(change?: DeclarationChange): [label: string, text: string][] {
  const { was, now, deprecation } = change ?? {};
  return Object.entries({ was, now, deprecated: deprecation }).flatMap(([label, text]) => {
    const lines = text?.split("\n") ?? [];
    const shown = lines.length > MOST_DECLARATION_LINES ? [...lines.slice(0, MOST_DECLARATION_LINES - 1), "…"] : lines;
    return text ? [[label, shown.join("\n")]] : [];
  });
}

function mistakeLines(finding: Finding, frame: Frame): string[] {
  const { colors } = frame.look;
  const tint = finding.severity === "error" ? colors.red : colors.yellow;
  const source = frame.source(finding.path);
  const excerpt = (source ? markedLines(finding, source) : []).flatMap(({ line, text, underline }, index, all) => [
    ...(line > (all[index - 1]?.line ?? line) + 1 ? [gap(frame)] : []),
    row(text, frame, line),
    ...(underline.trim() ? [row(colors.bold(tint(underline)), frame)] : []),
  ]);
  return [
    colors.bold(`${tint(`${finding.severity}[${finding.rule}]`)}: ${printable(finding.message)}`),
    pointer(finding.path, `:${finding.line}:${finding.column}`, frame),
    ...(excerpt.length > 0 ? [row("", frame), ...excerpt] : []),
    ...(finding.target ? aside("only on: ", finding.target, frame) : []),
    ...changeLines(finding.change).flatMap(([label, text]) => aside(`${label}: `, text, frame)),
    ...(finding.explanation ? aside("", finding.explanation, frame) : []),
  ];
}

function noteLines(finding: Finding, frame: Frame): string[] {
  const cause = causeOf(finding);
  const notes = finding.related.filter(
    ({ path, line }) => cause?.side !== "head" || path !== cause.path || line !== cause.line,
  );
  const leftOut = notes.length - MOST_NOTES;
  return [
    ...(cause ? placeLines("cause", cause, frame, cause.side === "base") : []),
    ...notes.slice(0, MOST_NOTES).flatMap((note) => placeLines("note", note, frame)),
    ...(leftOut > 0 ? aside("", `and ${leftOut} more, which \`--format json\` lists`, frame) : []),
  ];
}

function placeLines(label: string, { path, line, message }: RelatedPlace, frame: Frame, isInBase = false): string[] {
  const { colors } = frame.look;
  const text = isInBase ? undefined : frame.source(path)?.line(line);
  return [
    `${colors.bold(colors.cyan(label))}: ${printable(message)}`,
    pointer(path, `:${line}${isInBase ? " (before the change)" : ""}`, frame),
    ...(text ? [row(printable(text), frame, line)] : []),
  ];
}

function fixLines(fix: Fix, hunks: Hunk[], findingPath: string, frame: Frame): string[] {
  const { colors } = frame.look;
  const staysInFile = hunks.every(({ path }) => path === findingPath);
  const diff = hunks.flatMap(({ path, lines }, index) => {
    const rows = lines.map(({ line, sign, text }) => {
      const tint = sign === "+" ? colors.green : colors.red;
      return `${lineNumber(line, frame)} ${tint(`${sign} ${text}`.trimEnd())}`;
    });
    if (path === hunks[index - 1]?.path) return [gap(frame), ...rows];
    return staysInFile ? rows : [pointer(path, "", frame), ...rows];
  });
  return [
    `${colors.bold(colors.green(`fix (${fix.safety})`))}: ${printable(fix.title)}`,
    ...diff,
    ...(fix.consequence ? aside("check: ", fix.consequence, frame) : []),
  ];
}

function pointer(path: string, position: string, { look, margin }: Frame): string {
  return `${margin}${look.colors.blue("-->")} ${look.path(path)}${position}`;
}

function row(text: string, frame: Frame, line?: number): string {
  return `${line ? lineNumber(line, frame) : frame.margin} ${frame.look.colors.blue("|")} ${text}`.trimEnd();
}

function lineNumber(line: number, { look, margin }: Frame): string {
  return look.colors.blue(String(line).padStart(margin.length));
}

function gap({ look }: Frame): string {
  return look.colors.blue("...");
}

function aside(label: string, text: string, { look, margin }: Frame): string[] {
  return paragraph(`${margin} = ${label}`, text, look);
}
