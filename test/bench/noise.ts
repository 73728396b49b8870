// Reviews the installed Go's own source, in place and read-only. It is correct code, so every finding is suspect.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import type { Report } from "../../src/report/report.ts";
import { startReview } from "../../src/review/review.ts";
import { openRunner } from "../../src/runner/open-runner.ts";

const { values, positionals } = parseArgs({ options: { json: { type: "string" } }, allowPositionals: true });
const [dir] = positionals;
const [goRoot = "", goVersion] = execFileSync("go", ["env", "GOROOT", "GOVERSION"], { encoding: "utf8" }).split("\n");
const root = fs.realpathSync(path.join(goRoot, "src"));

async function review(): Promise<Report> {
  const runner = await openRunner({ root });
  const onStage = (stage: string) => console.error(`${process.uptime().toFixed(0)} s: ${stage}`);
  try {
    return (await startReview({ runner, settings: DEFAULT_SETTINGS, dir, onStage })).report;
  } finally {
    await runner.close();
  }
}

function linesIn(folder: string): number {
  return fs
    .readdirSync(path.join(root, folder))
    .filter((name) => name.endsWith(".go"))
    .reduce((sum, name) => sum + fs.readFileSync(path.join(root, folder, name), "latin1").split("\n").length - 1, 0);
}

const report = await review();
if (values.json) fs.writeFileSync(values.json, JSON.stringify(report, undefined, 1));

for (const { path, line, rule, message } of report.findings) console.log(`${path}:${line}: ${rule}: ${message}`);
for (const { path, message } of report.problems) console.log(`${path}: not analysed: ${message}`);

const folders = new Set(report.packages.map(({ dir }) => dir));
const lines = [...folders].reduce((sum, folder) => sum + linesIn(folder), 0);
const errors = report.findings.filter(({ severity }) => severity === "error").length;
console.log(
  `\n${goVersion}: ${folders.size} packages, ${lines} lines: ` +
    `${errors} errors, ${report.findings.length - errors} warnings, ${report.problems.length} problems`,
);
process.exitCode = errors > 0 || report.problems.length > 0 || folders.size === 0 ? 1 : 0;
