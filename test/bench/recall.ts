// Seeds mistakes into a copy of the installed Go and counts how many one review finds. See docs/benchmarks.md.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import type { Finding } from "../../src/report/report.ts";
import { applyEdits, type Edit } from "../../src/syntax/edits.ts";
import { reviewFolder } from "../support/review.ts";
import { inScratch, writeFiles } from "../support/scratch.ts";
import { countOption } from "./count-option.ts";

const TARGET = 0.9;
const FAMILIES = { "value receiver": "receiver", "nil guard": "typed-nil", "pointer result": "typed-nil" };

interface Mutant {
  kind: keyof typeof FAMILIES;
  function: string;
  sites: { path: string; firstLine: number; lastLine: number }[];
  edits: Edit[];
  excuse: string;
}

interface Plan {
  files: { source: string; path: string; edits: Edit[] | null }[];
  mutants: Mutant[];
  lines: number;
}

interface Outcome {
  mutant: Mutant;
  finding?: Finding;
  restored: boolean;
}

const { values: options } = parseArgs({
  options: { seed: { type: "string", default: "1" }, lines: { type: "string", default: "300000" } },
});

const plan = makePlan();
if (!plan.mutants?.length) throw new Error("No mistake could be seeded, so there is nothing to compare. Raise --lines");
const report = await inScratch((root) => {
  const copies = plan.files.map(({ path: name }) => [name, copyOf(name, plan.mutants)]);
  writeFiles(root, { "go.mod": "module example.com/corpus\n\ngo 1.26\n", ...Object.fromEntries(copies) });
  return reviewFolder(root);
});
const outcomes = plan.mutants.map(judge);
const errors = report.findings.filter(({ severity }) => severity === "error");

console.log(`Seed ${options.seed}: ${plan.mutants.length} mutants in ${plan.lines} lines`);
printCounts();
for (const { path: name, line, message } of errors) console.log(`does not compile: ${name}:${line} ${message}`);
const problems = [...report.problems, ...report.unanalysed];
for (const { path: name, message } of problems) console.log(`not analysed: ${name} ${message}`);
for (const { mutant, finding, restored } of outcomes) {
  const where = `${mutant.sites.map((site) => `${site.path}:${site.firstLine}`).join(", ")} ${mutant.function}`;
  if (!finding && !mutant.excuse) console.log(`missed ${mutant.kind}: ${where}`);
  if (finding && mutant.kind === "value receiver" && !restored)
    console.log(`not restored: ${where}: ${finding.fixes[0]?.title ?? finding.explanation}`);
}
process.exitCode = problems.length === 0 && ["receiver", "typed-nil"].every(meetsTarget) ? 0 : 1;

function makePlan(): Plan {
  const cwd = path.join(import.meta.dirname, "recall");
  const args = ["run", ".", "-seed", options.seed, "-lines", String(countOption("--lines", options.lines))];
  return JSON.parse(execFileSync("go", args, { cwd, encoding: "utf8", maxBuffer: Infinity }));
}

function copyOf(name: string, mutants: Mutant[]): Buffer {
  const file = plan.files.find((entry) => entry.path === name)!;
  const seeded = mutants.flatMap(({ edits }) => edits).filter((edit) => edit.path === name);
  return applyEdits(fs.readFileSync(file.source), [...(file.edits ?? []), ...seeded]);
}

function judge(mutant: Mutant): Outcome {
  const finding = report.findings.find(
    ({ family, path: name, line }) =>
      family === FAMILIES[mutant.kind] &&
      mutant.sites.some((site) => site.path === name && site.firstLine <= line && line <= site.lastLine),
  );
  return { mutant, finding, restored: restores(finding?.fixes[0]?.edits ?? [], mutant) };
}

/** Whether a fix undoes the mutant byte for byte, and changes nothing else. */
function restores(fix: Edit[], mutant: Mutant): boolean {
  const name = mutant.edits[0]!.path;
  const others = plan.mutants.filter((other) => other !== mutant);
  return (
    fix.every((edit) => edit.path === name) && applyEdits(copyOf(name, plan.mutants), fix).equals(copyOf(name, others))
  );
}

function printCounts(): void {
  const rows: Record<string, { seeded: number; found: number; restored?: number }> = {};
  for (const { mutant, finding, restored } of outcomes) {
    const row = (rows[`${mutant.kind}: ${mutant.excuse || "must be reported"}`] ??= { seeded: 0, found: 0 });
    row.seeded++;
    row.found += Number(finding !== undefined);
    if (mutant.kind === "value receiver") row.restored = (row.restored ?? 0) + Number(restored);
  }
  console.table(Object.fromEntries(Object.entries(rows).sort(([a], [b]) => a.localeCompare(b))));
}

function meetsTarget(family: string): boolean {
  const required = outcomes.filter(({ mutant }) => FAMILIES[mutant.kind] === family && !mutant.excuse);
  const found = required.filter(({ finding }) => finding);
  const isRestored = family !== "receiver" || found.every(({ restored }) => restored);
  return required.length > 0 && found.length >= TARGET * required.length && isRestored;
}
