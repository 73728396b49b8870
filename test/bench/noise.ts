// Reviews a clone, or else the installed Go's own source, in place and without building it. It is taken to be
// correct code, so every finding is suspect.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import type { Report } from "../../src/report/report.ts";
import { startReview } from "../../src/review/review.ts";
import { openRunner } from "../../src/runner/open-runner.ts";

const { values, positionals } = parseArgs({
  options: {
    "host-only": { type: "boolean" },
    json: { type: "string" },
    dir: { type: "string" },
    on: { type: "string", multiple: true, default: [] },
  },
  allowPositionals: true,
});
const [goRoot = "", goVersion] = execFileSync("go", ["env", "GOROOT", "GOVERSION"], { encoding: "utf8" }).split("\n");
const [clone = path.join(goRoot, "src"), ...surplus] = positionals;
if (surplus.length > 0 || !fs.statSync(clone, { throwIfNoEntry: false })?.isDirectory()) {
  console.error("Usage: npm run bench:noise -- [CLONE] [--dir FOLDER] [--host-only] [--on RULE]... [--json FILE]");
  process.exit(2);
}
const root = fs.realpathSync(clone);

async function review(): Promise<Report> {
  const runner = await openRunner({ root });
  const settings = { ...DEFAULT_SETTINGS, rules: Object.fromEntries(values.on.map((rule) => [rule, true])) };
  const onStage = (stage: string) => console.error(`${process.uptime().toFixed(0)} s: ${stage}`);
  try {
    return (await startReview({ runner, settings, dir: values.dir, isHostOnly: values["host-only"], onStage })).report;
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
const problems = [...report.problems, ...report.unanalysed];
for (const { path, message } of problems) console.log(`${path}: not analysed: ${message}`);

const folders = new Set(report.packages.map(({ dir }) => dir));
const lines = [...folders].reduce((sum, folder) => sum + linesIn(folder), 0);
const errors = report.findings.filter(({ severity }) => severity === "error").length;
console.log(
  `\n${goVersion}: ${folders.size} packages, ${lines} lines: ${errors} errors, ` +
    `${report.findings.length - errors} warnings, ${problems.length} problems, ` +
    `${report.exhaustedSearches} searches cut short`,
);
if (lines === 0) console.log("FAILED: no line of Go was reviewed");
process.exitCode = errors > 0 || problems.length > 0 || lines === 0 ? 1 : 0;
