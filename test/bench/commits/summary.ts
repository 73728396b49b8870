import { median } from "../speed/measure.ts";
import type { Row } from "./rows.ts";

const LISTS = {
  falseErrors: "False errors",
  faults: "Internal faults",
  trueErrors: "True errors",
  warnings: "Warnings",
  refused: "Refused modules",
  unloadable: "Go fails too",
  unanalysed: "Unanalysed",
} as const;

const MEASURES = { seconds: "Seconds", cpuSeconds: "CPU-seconds", megabytes: "Peak MB" } as const;

const WORST_NAMED = 3;

export const nameOf = ({ clone, commit }: Row): string => `${clone} ${commit.slice(0, 9)}`;

/** A review that could load no package says nothing about false errors or about speed. */
const isCompared = ({ packages }: Row): boolean => packages > 0;

const line = (...cells: (string | number)[]) => `| ${cells.join(" | ")} |`;

const table = (titles: string[], rows: string[]) => [line(...titles), line(...titles.map(() => "---")), ...rows, ""];

export function summaryOf(rows: Row[]): string {
  return [...details(rows), "", ...counts(rows), ...costs(rows.filter(isCompared))].join("\n");
}

export function failuresOf(rows: Row[]): string[] {
  return [
    rows.some(isCompared) ? [] : "No commit had a package reviewed, so nothing was compared",
    rows.filter((row) => row.falseErrors.length > 0).map((row) => `${nameOf(row)} has a false error`),
    rows.filter((row) => row.faults.length > 0).map((row) => `${nameOf(row)} has an internal fault`),
  ].flat(2);
}

function details(rows: Row[]): string[] {
  return Object.entries(LISTS).flatMap(([key, title]) => {
    const told = rows.flatMap((row) => row[key].map((text) => `  ${nameOf(row)} ${text.replaceAll("\n", "\n    ")}`));
    return told.length > 0 ? [`${title}:`, ...told] : [];
  });
}

function counts(rows: Row[]): string[] {
  const count = (name: string, some: Row[]) =>
    line(
      name,
      some.length,
      some.filter(isCompared).length,
      ...Object.keys(LISTS).map((key) => some.flatMap((row) => row[key]).length),
    );
  const clones = [...new Set(rows.map(({ clone }) => clone))];
  const ofClone = (name: string) => rows.filter(({ clone }) => clone === name);
  return table(
    ["Clone", "Commits", "Compared", ...Object.values(LISTS)],
    [...clones.map((name) => count(name, ofClone(name))), count("All", rows)],
  );
}

function costs(rows: Row[]): string[] {
  if (rows.length === 0) return [];
  const lines = Object.entries(MEASURES).map(([key, title]) => {
    const sorted = rows.toSorted((a, b) => a[key] - b[key]);
    const values: number[] = sorted.map((row) => row[key]);
    const shown = (value: number) => value.toFixed(key === "megabytes" ? 0 : 1);
    const worst = sorted.slice(-WORST_NAMED).map((row) => `${nameOf(row)} (${shown(row[key])})`);
    const figures = [median(values), values[Math.ceil(0.9 * values.length) - 1], values.at(-1)];
    return line(title, ...figures.map(shown), worst.reverse().join(", "));
  });
  return table(["A review", "Median", "90th percentile", "Worst", "The worst commits"], lines);
}
