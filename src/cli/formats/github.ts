import type { Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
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
    ...findings.map((finding) => annotation(finding, source)),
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

function annotation(finding: Finding, source: Review["source"]): string {
  const { path, line, endLine } = finding;
  const isOneLine = line === endLine;
  return workflowCommand(finding.severity, details(finding, source).join("\n"), {
    file: path,
    line,
    endLine,
    col: isOneLine ? characterColumn(source(path), line, finding.column) : undefined,
    endColumn: isOneLine ? characterColumn(source(path), line, finding.endColumn) : undefined,
    title: `typemend: ${finding.rule}`,
  });
}

function details(
  { message, target, explanation, change, cause, related, fixes: [fix] }: Finding,
  source: Review["source"],
): string[] {
  const places = [...(cause ? [cause] : []), ...related];
  const diff = hunksOf(fix?.edits ?? [], source).flatMap(({ lines }) => lines);
  return [
    target ? `${message} (only on ${target})` : message,
    ...changeLines(change).map(([label, text]) => `${label}: ${text}`),
    ...(explanation ? [explanation] : []),
    ...(fix ? [`Fix (${fix.safety}): ${fix.title}`] : []),
    ...diff.map(({ sign, text }) => `${sign} ${text}`),
    ...(fix?.consequence ? [fix.consequence] : []),
    ...places.map((place) => `${place.path}:${place.line}: ${place.message}`),
  ];
}
