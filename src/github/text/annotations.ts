import type { Finding } from "../../report/report.ts";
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

export function annotationsOf(findings: readonly Finding[]): Annotation[] {
  return findings.slice(0, MAX_FINDINGS).map((finding) => {
    const { path, line, endLine, column, endColumn } = finding;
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
  });
}

function messageOf({ message, target, explanation, cause, fixes: [fix] }: Finding): string {
  return [
    target ? `${message} (on ${target})` : message,
    explanation,
    cause && `Caused by ${cause.path}:${cause.line}: ${cause.message}.`,
    fix && `Fix: ${fix.title}. ${fix.consequence ?? ""}`.trim(),
  ]
    .filter(Boolean)
    .join("\n");
}
