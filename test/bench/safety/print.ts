import { structuredPatch } from "diff";
import type { Sources } from "./generate.ts";
import type { Outcome, Verdict } from "./judge.ts";

/** A Markdown table with a row for each group, and one for all. */
export function table(outcomes: Outcome[], groupOf: (outcome: Outcome) => string): string {
  const row = (name: string, group: Outcome[]): string[] => {
    const count = (...verdicts: Verdict[]): number => group.filter(({ verdict }) => verdicts.includes(verdict)).length;
    const found = group.filter(({ findings }) => findings.length > 0).length;
    const counts = [
      group.length,
      found,
      count("same", "wrong", "not compared"),
      count("same", "wrong"),
      count("wrong"),
    ];
    return [name, ...counts.map(String)];
  };
  const groups = [...new Set(outcomes.map(groupOf))].map((name) =>
    row(
      name,
      outcomes.filter((outcome) => groupOf(outcome) === name),
    ),
  );
  const heading = ["Kind", "Programs", "Reported", "Got `safe`", "Compared", "Wrong"];
  const rows = [heading, ...groups, row("all", outcomes)];
  const widths = heading.map((_, column) => Math.max(...rows.map((cells) => cells[column]!.length)));
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  const pad = (cell: string, column: number): string => cell[column === 0 ? "padEnd" : "padStart"](widths[column]!);
  return [heading, rule, ...rows.slice(1)].map((cells) => `| ${cells.map(pad).join(" | ")} |`).join("\n");
}

/** The verdict with its grounds: the findings, how the fixed program differs from the right one, and both outputs. */
export function describe({ program, verdict, fault, findings, expected = "", fixed }: Outcome): string {
  const lines = [`### ${program.number} ${program.kind}/${program.scenario}: ${verdict}`];
  if (fault) lines.push(fault);
  for (const { rule, message, fixes } of findings) {
    lines.push(`${rule}: ${message}`, ...fixes.slice(0, 1).map(({ safety, title }) => `  ${safety}: ${title}`));
  }
  if (fixed) {
    lines.push("The right repair (-) and the `safe` fixes (+):", ...differences(program.right, fixed.sources));
    lines.push(
      ...(fixed.run.error ? [fixed.run.error] : differences({ output: expected }, { output: fixed.run.output! })),
    );
  }
  return `${lines.join("\n")}\n`;
}

/** The whole program: its head, and how the base and the right repair differ from that. */
export function listing({ program, expected = "" }: Outcome): string {
  return [
    ...Object.entries(program.head).map(([name, text]) => `-- ${name} --\n${text}`),
    ...(Object.keys(program.base).length === 0
      ? ["All of it is new."]
      : [`The ${program.isUpgrade ? "upgrade" : "pull request"}:`, ...differences(program.base, program.head)]),
    "\nThe right repair:",
    ...differences(program.head, program.right),
    `\nIt prints:\n${expected}`,
  ].join("\n");
}

function differences(before: Sources, after: Sources): string[] {
  return Object.keys({ ...before, ...after }).flatMap((name) => {
    const { hunks } = structuredPatch(name, name, before[name] ?? "", after[name] ?? "", "", "", { context: 0 });
    return hunks.length > 0 ? [`  ${name}`, ...hunks.flatMap(({ lines }) => lines.map((line) => `  ${line}`))] : [];
  });
}
