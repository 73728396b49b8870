import type { Problem } from "../../report/report.ts";
import type { Outcome } from "../outcome.ts";
import { lookOf } from "../terminal/look.ts";
import { printable } from "../terminal/printable.ts";

/** One line for each finding, as Go's own tools write them and editors read them. */
export function formatLines({ report, settingsMistakes }: Outcome, root?: string): string {
  const look = lookOf({}, root);
  const labelled = (label: string, problems: Problem[]): string[] =>
    problems.map(({ path, message }) => `${look.path(path)}: ${label}: ${message}`);
  const lines = [
    ...report.findings.map(
      ({ path, line, column, message, target, rule }) =>
        `${look.path(path)}:${line}:${column}: ${message}${target ? `, only on ${target}` : ""} (${rule})`,
    ),
    ...report.withheld.map(
      ({ path, line, title, reason }) => `${look.path(path)}:${line}: withheld: ${title}: ${reason}`,
    ),
    ...labelled("not analysed", report.problems),
    ...labelled("not checked", report.unanalysed),
    ...(report.silencedErrors > 0 ? [`compile errors that the settings hide: ${report.silencedErrors}`] : []),
    ...settingsMistakes.map((mistake) => `settings: ${mistake}`),
  ];
  return lines.map((line) => `${printable(line.replace(/\s*\n\s*/g, " "))}\n`).join("");
}
