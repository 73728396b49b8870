import type { Fix } from "../../fix/diagnosis.ts";
import type { Finding, Range } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { causeOf, messageElsewhere } from "../../report/wording.ts";
import type { Outcome } from "../outcome.ts";
import { changeLines } from "../terminal/finding.ts";
import { hunksOf } from "../terminal/fix-diff.ts";
import { characterColumn } from "./character-column.ts";

type Properties = Record<string, string | number | undefined>;

/** Workflow commands, which GitHub shows as annotations. It keeps ten of each level, so the gravest come first. */
export function formatAnnotations({ report, source, settingsMistakes }: Outcome): string {
  const { problems, unanalysed, findings, silencedErrors } = report;
  const hidden = `The build fails with compile errors that the settings hide: ${silencedErrors}`;
  return [
    ...problems.map(({ path, message }) =>
      workflowCommand("error", message, { file: path, title: "typemend: not analysed" }),
    ),
    ...(silencedErrors > 0 ? [workflowCommand("error", hidden, { title: "typemend" })] : []),
    ...findings.map((finding) => annotation(finding, finding, details(finding, source), source)),
    ...findings.flatMap((finding) =>
      (finding.alsoAt ?? []).map((place) => annotation(finding, place, briefly(finding), source)),
    ),
    ...unanalysed.map(({ path, message }) =>
      workflowCommand("notice", message, { file: path, title: "typemend: not checked" }),
    ),
    ...settingsMistakes.map((mistake) => workflowCommand("warning", mistake, { title: "typemend: settings" })),
  ].join("");
}

/** One line that the runner reads as this command, whatever `message` and the properties hold. */
export function workflowCommand(name: string, message: string, properties: Properties = {}): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value ? [`${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`] : [],
  );
  return `::${`${name} ${pairs.join(",")}`.trim()}::${message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}

function annotation(finding: Finding, place: Range, text: string[], source: Review["source"]): string {
  const { path, line, column, endLine, endColumn } = place;
  const isOneLine = line === endLine;
  return workflowCommand(finding.severity, text.join("\n"), {
    file: path,
    line,
    endLine,
    col: isOneLine ? characterColumn(source(path), line, column) : undefined,
    endColumn: isOneLine ? characterColumn(source(path), line, endColumn) : undefined,
    title: `typemend: ${finding.rule}`,
  });
}

/** For the further places of a finding. */
function briefly(finding: Finding): string[] {
  return [onTarget(messageElsewhere(finding), finding), ...finding.fixes.slice(0, 1).map(fixLine)];
}

function onTarget(message: string, { target }: Finding): string {
  return target ? `${message} (only on ${target})` : message;
}

function fixLine({ safety, title }: Fix): string {
  return `Fix (${safety}): ${title}`;
}

function details(finding: Finding, source: Review["source"]): string[] {
  const { message, explanation, change, related, alsoAt = [] } = finding;
  const [cause, fix] = [causeOf(finding), finding.fixes[0]];
  // The further places have annotations of their own, so neither they nor the edits of their files are repeated here.
  const notes = related.filter((note) => !alsoAt.some(({ path, line }) => path === note.path && line === note.line));
  const edits = fix?.edits.filter(({ path }) => path === finding.path || !alsoAt.some((other) => other.path === path));
  const places = [...(cause ? [cause] : []), ...notes];
  const diff = hunksOf(edits ?? [], source).flatMap(({ lines }) => lines);
  return [
    onTarget(message, finding),
    ...changeLines(change).map(([label, text]) => `${label}: ${text}`),
    ...(explanation ? [explanation] : []),
    ...(fix ? [fixLine(fix)] : []),
    ...diff.map(({ sign, text }) => `${sign} ${text}`),
    ...(fix?.consequence ? [fix.consequence] : []),
    ...places.map((place) => `${place.path}:${place.line}: ${place.message}`),
  ];
}
