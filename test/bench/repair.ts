// Undoes one thing at a time in a copy of a module, reviews that as a pull request, and counts how often the first fix brings it back.
import path from "node:path";
import { parseArgs } from "node:util";
import { reviewFolder } from "../support/review.ts";
import { inScratch } from "../support/scratch.ts";
import { RULES } from "../../src/rules/index.ts";
import { Corpus } from "./repair/corpus.ts";
import { chooseMutants, plant, type Mutant } from "./repair/mutants.ts";
import { describeDeparture, describeMiss, safeDepartures, table } from "./repair/print.ts";
import { errorsAfterFixes } from "./repair/recheck.ts";
import { score, unformatted, type Outcome } from "./repair/score.ts";
import { run } from "./repair/survey.ts";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    "per-kind": { type: "string", default: "10" },
    kind: { type: "string", multiple: true },
    only: { type: "string", multiple: true },
    "one-each": { type: "boolean", default: false },
    misses: { type: "boolean", default: false },
    tree: { type: "string", default: "std" },
  },
});
const [seed, perKind] = [Number(options.seed), Number(options["per-kind"])];
if (!Number.isInteger(seed) || !Number.isInteger(perKind) || perKind < 1) {
  throw new Error("--seed and --per-kind take whole numbers");
}
if (options.tree !== "std" && options.tree !== "cmd") throw new Error("--tree takes std or cmd");

const rules = Object.fromEntries(RULES.map(({ name, severity }) => [name, severity === "error"]));
const bySource: [name: string, outcomes: Outcome[]][] = [];
const counts = { packages: 0, pullRequests: 0, errorsLeft: 0, problems: 0 };

function progress(stage: string) {
  console.error(`${process.uptime().toFixed(0)} s: ${stage}`);
}

async function reviewPullRequest(corpus: Corpus, mutants: Mutant[]): Promise<Outcome[]> {
  plant(corpus, mutants);
  const report = await reviewFolder(corpus.root, { base: corpus.base, settings: { rules } });
  const outcomes = score(corpus, mutants, report.findings);
  progress("checking the fixes");
  const errors = errorsAfterFixes(corpus, outcomes);
  const strays = report.findings.filter((finding) => !outcomes.some(({ findings }) => findings.includes(finding)));

  for (const error of errors) console.log(`error left: ${error}`);
  for (const { path, line, message } of strays) console.log(`outside every mutant: ${path}:${line}: ${message}`);
  for (const { path, message } of report.problems) console.log(`not analysed: ${path}: ${message}`);
  counts.pullRequests++;
  counts.errorsLeft += errors.length;
  counts.problems += report.problems.length;
  return outcomes;
}

async function measure(source: string, scratch: string): Promise<Outcome[]> {
  progress(`copying ${source}`);
  const corpus = new Corpus(scratch, source);
  counts.packages += corpus.packages;
  const mutants = chooseMutants(corpus, seed, perKind, options.kind).filter(
    ({ path, line }) => options.only?.includes(`${path}:${line}`) ?? true,
  );
  const outcomes: Outcome[] = [];
  for (const held of options["one-each"] ? mutants.map((mutant) => [mutant]) : [mutants]) {
    progress(`reviewing ${held.length} of ${mutants.length} mutants`);
    if (held.length > 0) outcomes.push(...(await reviewPullRequest(corpus, held)));
  }
  return outcomes;
}

for (const source of positionals.length > 0 ? positionals : [options.tree]) {
  const name = path.basename(path.resolve(source));
  console.log(`## ${name}\n`);
  const outcomes = await inScratch((scratch) => measure(source, scratch));
  bySource.push([name, outcomes]);
  for (const outcome of outcomes) {
    for (const attempt of safeDepartures(outcome)) console.log(describeDeparture(outcome, attempt));
  }
  if (!options.misses) continue;
  for (const miss of outcomes.filter(({ verdict }) => verdict !== "restored")) console.log(describeMiss(miss));
  for (const { mutant } of unformatted(outcomes))
    console.log(`not as gofmt would write it: ${mutant.path}:${mutant.line}`);
}

const all = bySource.flatMap(([, outcomes]) => outcomes);
const kinds = [...new Set(all.map(({ mutant }) => mutant.kind))];
const offered = all.flatMap(({ findings }) => findings.flatMap(({ fixes }) => fixes));
const go = run("go", ["env", "GOVERSION"], ".").trim();
console.log(`\n${go}, ${counts.packages} packages, ${counts.pullRequests} pull requests, seed ${seed}\n`);
console.log(
  table([
    ...kinds.map((kind): [string, Outcome[]] => [kind, all.filter(({ mutant }) => mutant.kind === kind)]),
    ["all", all],
    ["error on another line", all.filter(({ mutant }) => mutant.isRemote)],
    ...(bySource.length > 1 ? bySource : []),
  ]),
);
console.log(
  `\n${offered.length} fixes offered, ${counts.errorsLeft} errors left or added by them, ` +
    `${all.flatMap(safeDepartures).length} \`safe\` and not the original, ` +
    `${unformatted(all).length} functions that gofmt would change`,
);
if (all.length === 0) console.log("FAILED: no mutant was scored");
process.exitCode = all.length === 0 || counts.errorsLeft > 0 || counts.problems > 0 ? 1 : 0;
