import { counted } from "../../counted.ts";
import type { Finding } from "../../report/report.ts";
import type { Look } from "./look.ts";

const MOST_ROWS = 8;

/** Sums up the findings that are not shown, by rule and by file. */
export function overviewLines(findings: Finding[], look: Look): string[] {
  if (findings.length === 0) return [];
  const width = String(findings.length).length + 2;
  function table(names: string[], kind: string): string[] {
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    const rows = [...counts].sort(([, a], [, b]) => b - a);
    const rest = rows.splice(MOST_ROWS);
    if (rest.length > 0)
      rows.push([`in ${counted(rest.length, `other ${kind}`)}`, rest.reduce((sum, [, n]) => sum + n, 0)]);
    return rows.map(([name, count]) => `${String(count).padStart(width)}  ${name}`);
  }
  return [
    look.colors.bold(`${counted(findings.length, "more finding")}, by rule:`),
    ...table(
      findings.map(({ rule }) => rule),
      "rule",
    ),
    look.colors.bold("By file:"),
    ...table(
      findings.map(({ path }) => look.path(path)),
      "file",
    ),
    "To see them, name a folder or file, or add `--format line` or `--verbose`.",
    "",
  ];
}
