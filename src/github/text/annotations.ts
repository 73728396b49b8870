import type { Finding, Range } from "../../report/report.ts";
import { causeOf, messageElsewhere } from "../../report/wording.ts";
import { MAX_FINDINGS } from "../plan/plan.ts";
import { shorten } from "./markdown.ts";

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: "failure" | "warning";
  title: string;
  /** Plain text: GitHub renders no Markdown here. */
  message: string;
}

const MAX_MESSAGE = 4000;

/** One for each place. Every finding's own place comes first, so that the limit takes only further places from it. */
export function annotationsOf(findings: readonly Finding[]): Annotation[] {
  const own = findings.map((finding) => annotation(finding, finding));
  const further = findings.flatMap((finding) =>
    (finding.alsoAt ?? []).map((place) => annotation({ ...finding, message: messageElsewhere(finding) }, place)),
  );
  return [...own, ...further].slice(0, MAX_FINDINGS);
}

function annotation(finding: Finding, { path, line, endLine, column, endColumn }: Range): Annotation {
  return {
    path,
    start_line: line,
    end_line: endLine,
    // GitHub takes columns within one line only, and includes the last.
    ...(line === endLine && { start_column: column, end_column: Math.max(column, endColumn - 1) }),
    annotation_level: finding.severity === "error" ? "failure" : "warning",
    title: finding.rule,
    message: shorten(messageOf(finding), MAX_MESSAGE),
  };
}

function messageOf(finding: Finding): string {
  const { message, target, explanation } = finding;
  const [cause, fix] = [causeOf(finding), finding.fixes[0]];
  return [
    target ? `${message} (on ${target})` : message,
    explanation,
    cause && `Caused by ${cause.path}:${cause.line}: ${cause.message}.`,
    fix && `Fix: ${fix.title}. ${fix.consequence ?? ""}`.trim(),
  ]
    .filter(Boolean)
    .join("\n");
}
