import type { Finding, Problem, Range } from "../../report/report.ts";
import { messageElsewhere } from "../../report/wording.ts";
import type { Outcome } from "../outcome.ts";
import { lookOf } from "../terminal/look.ts";
import { printable } from "../terminal/printable.ts";

/** One line for each place of each finding, as Go's own tools write them and editors read them. */
export function formatLines({ report, settingsMistakes }: Outcome, root?: string): string {
  const look = lookOf({}, root);
  const labelled = (label: string, problems: Problem[]): string[] =>
    problems.map(({ path, message }) => `${look.path(path)}: ${label}: ${message}`);
  const entry = ({ target, rule }: Finding, { path, line, column }: Range, message: string): string =>
    `${look.path(path)}:${line}:${column}: ${message}${target ? `, only on ${target}` : ""} (${rule})`;
  const lines = [
    ...report.findings.flatMap((finding) => {
      const elsewhere = messageElsewhere({ ...finding, path: look.path(finding.path) });
      const others = (finding.alsoAt ?? []).map((place) => entry(finding, place, elsewhere));
      return [entry(finding, finding, finding.message), ...others];
    }),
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
