// Undoes one thing at a time in a copy of Go's own source, and counts how often the first fix brings it back.
import { parseArgs } from "node:util";
import { diffLines } from "diff";
import { reviewFolder } from "../support/review.ts";
import { inScratch } from "../support/scratch.ts";
import { RULES } from "../../src/rules/index.ts";
import { Corpus, run } from "./repair/corpus.ts";
import { plantMutants } from "./repair/mutants.ts";
import { errorsAfterFixes, score, unformatted, type Outcome } from "./repair/score.ts";

const { values: options } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    "per-kind": { type: "string", default: "60" },
    tree: { type: "string", default: "std" },
    kind: { type: "string", multiple: true },
    misses: { type: "boolean", default: false },
  },
});
const [seed, perKind] = [Number(options.seed), Number(options["per-kind"])];
if (!Number.isInteger(seed) || !Number.isInteger(perKind) || perKind < 1) {
  throw new Error("--seed and --per-kind take whole numbers");
}
const { tree } = options;
if (tree !== "std" && tree !== "cmd") throw new Error("--tree takes std or cmd");

function progress(stage: string) {
  console.error(`${process.uptime().toFixed(0)} s: ${stage}`);
}

function row(name: string, outcomes: Outcome[]) {
  const [restored, other, none] = ["restored", "other fix", "no fix"].map(
    (wanted) => outcomes.filter(({ verdict }) => verdict === wanted).length,
  );
  const share = (whole: number) => (whole === 0 ? "-" : `${((100 * restored) / whole).toFixed(1)}%`);
  return `| ${[name, outcomes.length, restored, other, none, share(outcomes.length), share(restored + other)].join(" | ")} |`;
}

function describeMiss({ mutant, findings, verdict, texts }: Outcome) {
  const changed = (text: string, mark: string) =>
    diffLines(texts.mutated, text, { ignoreWhitespace: true })
      .filter(({ added }) => added)
      .flatMap(({ value }) => value.trimEnd().split("\n"))
      .map((line) => `  ${mark} ${line.trim()}`);
  return [
    `${verdict}, ${mutant.kind}: ${mutant.path}:${mutant.line}`,
    ...changed(texts.original, "was"),
    ...changed(texts.repaired, "got"),
    ...findings.slice(0, 2).map(({ rule, message }) => `  ${rule}: ${message}`),
  ].join("\n");
}

await inScratch(async (scratch) => {
  progress("copying");
  const corpus = new Corpus(scratch, tree);
  progress("mutating");
  const mutants = plantMutants(corpus, seed, perKind, options.kind);
  progress("reviewing");
  const rules = Object.fromEntries(RULES.map(({ name, severity }) => [name, severity === "error"]));
  const report = await reviewFolder(corpus.root, { settings: { rules } });
  const outcomes = score(corpus, mutants, report.findings);
  progress("checking the fixes");
  const errors = errorsAfterFixes(corpus, outcomes);

  if (options.misses)
    for (const miss of outcomes.filter(({ verdict }) => verdict !== "restored")) console.log(describeMiss(miss));
  const untidy = unformatted(outcomes);
  if (options.misses)
    for (const { mutant } of untidy) console.log(`not as gofmt would write it: ${mutant.path}:${mutant.line}`);
  for (const error of errors) console.log(error);
  for (const { path, message } of report.problems) console.log(`${path}: not analysed: ${message}`);
  const offered = outcomes.flatMap(({ findings }) => findings.flatMap(({ fixes }) => fixes));
  console.log(
    `\n${run("go", ["env", "GOVERSION"], scratch).trim()}, ${corpus.packages} packages of ${tree}, seed ${seed}\n`,
  );
  console.log(
    "| Undone | Mutants | Restored | Other fix | No fix | Of all | Of those with a fix |\n|---|---|---|---|---|---|---|",
  );
  for (const kind of new Set(mutants.map(({ kind }) => kind))) {
    console.log(
      row(
        kind,
        outcomes.filter(({ mutant }) => mutant.kind === kind),
      ),
    );
  }
  console.log(row("all", outcomes));
  console.log(
    row(
      "error on another line",
      outcomes.filter(({ mutant }) => mutant.isRemote),
    ),
  );
  console.log(
    `\n${offered.length} fixes offered, ${errors.length} errors left by them, ${untidy.length} functions that gofmt would change`,
  );
  process.exitCode = errors.length > 0 || report.problems.length > 0 ? 1 : 0;
});
