// Reviews the latest finished commits of any clone, each against its parent. See docs/benchmarks.md.
import path from "node:path";
import { parseArgs } from "node:util";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import { GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";
import { Downloader } from "./commits/modules.ts";
import { latestCommits, reviewCommit, runCli } from "./commits/review-commit.ts";
import { Rows, type Row } from "./commits/rows.ts";
import { failuresOf, nameOf, summaryOf } from "./commits/summary.ts";
import { countOption } from "./count-option.ts";
import { Checkout } from "./replay/checkout.ts";
import { git } from "./replay/history.ts";
import { buildOracle } from "./scope/oracle.ts";

const { values: options, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: "string", default: "25" },
    commit: { type: "string", multiple: true },
    rows: { type: "string" },
    cli: { type: "string", default: path.join(PACKAGE_ROOT, "dist/cli.js") },
  },
});
if (clones.length === 0) throw new Error("Give the path of one clone or more");
if (options.commit && clones.length > 1) throw new Error("--commit takes one clone");
const count = countOption("--commits", options.commits);
const known = new Rows(options.rows);
const named = (clone: string) => options.commit?.map((id) => git(clone, "rev-parse", `${id}^{commit}`).trim());
const plan = clones.map((clone) => ({
  clone: path.resolve(clone),
  commits: named(clone) ?? latestCommits(clone, count),
}));

const rows: Row[] = [];
await inScratch(async (scratch) => {
  const tools = { cli: path.resolve(options.cli), oracle: buildOracle(scratch), downloader: new Downloader() };
  // This compiles the checker, which is done once for a machine and so is not timed.
  writeFiles(scratch, { "empty/go.mod": GO_MOD, "empty/p.go": "package p\n" });
  await runCli(tools.cli, path.join(scratch, "empty"), "--all");

  for (const { clone, commits } of plan) {
    await inScratch(async (folder) => {
      const checkout = new Checkout(clone, path.join(folder, "tree"));
      for (const commit of commits) {
        const row =
          (options.commit ? undefined : known.find(commit)) ??
          known.add({ clone: path.basename(clone), ...(await reviewCommit(checkout, commit, tools)) });
        rows.push(row);
        console.error(
          `${nameOf(row)} ${row.cpuSeconds.toFixed(1)} CPU-s ${row.megabytes.toFixed(0)} MB ${row.subject}`,
        );
      }
    });
  }
});

console.log(summaryOf(rows));
const failures = failuresOf(rows);
for (const failure of failures) console.log(`FAILED: ${failure}`);
process.exitCode = failures.length > 0 ? 1 : 0;
