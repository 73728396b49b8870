// Mutates the declarations of any clone, and compares each review with a check of whole packages. See docs/benchmarks.md.
import path from "node:path";
import { parseArgs } from "node:util";
import { countOption } from "./count-option.ts";
import { judgeClone, tellCulprit, type Outcome } from "./scope/run.ts";
import { childCpuSeconds } from "./speed/measure.ts";

const { values: options, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    mutants: { type: "string", default: "200" },
    "per-review": { type: "string", default: "5" },
    kind: { type: "string", multiple: true },
    only: { type: "string" },
  },
});
if (clones.length === 0) throw new Error("Give the path of one clone or more");
const sampling = {
  seed: options.seed,
  count: countOption("--mutants", options.mutants),
  perReview: countOption("--per-review", options["per-review"]),
  kinds: options.kind,
  only: options.only?.split(","),
};

const outcomes: Outcome[] = [];
for (const clone of clones) {
  const name = path.basename(path.resolve(clone));
  const onReview = (done: number, total: number) => {
    if (done % 10 === 0 || done === total) console.error(`${name}: ${done} of ${total} reviews`);
  };
  const outcome = await judgeClone(clone, { ...sampling, onReview });
  outcomes.push(outcome);
  for (const culprit of outcome.culprits) {
    const ids = culprit.mutants.map(({ id }) => id).join(",");
    console.log(`${name}: ${tellCulprit(culprit)}To run it again: npm run bench:scope -- ${clone} --only ${ids}\n`);
  }
  if (outcome.errors + outcome.warnings > 0 || (options.only && outcome.reviews > 0)) continue;
  console.log(`FAILED: no mutant of ${name} brought an error or a warning, so nothing was compared`);
  process.exitCode = 1;
}

const mutants = outcomes.flatMap((outcome) => outcome.mutants);
const culprits = outcomes.flatMap((outcome) => outcome.culprits);
const sum = (key: "reviews" | "errors" | "warnings" | "tooBroken") =>
  outcomes.reduce((total, outcome) => total + outcome[key], 0);

function row(title: string, isOfRow: (mutant: { kind: string }) => boolean): string {
  const own = mutants.filter(isOfRow);
  const differing = culprits.filter((culprit) => culprit.mutants.some(isOfRow));
  const kinds = differing.flatMap(({ differences }) => [...new Set(differences.map(({ kind }) => kind))]);
  const how = [...new Set(kinds)].sort().map((kind) => `${kind} ${kinds.filter((other) => other === kind).length}`);
  const breaking = own.filter(({ broken }) => broken.length > 0);
  return `| ${[title, own.length, breaking.length, differing.length, how.join(", ")].join(" | ")} |`;
}

console.log("| Mutation | Mutants | Break something | Differ | How |\n| --- | --: | --: | --: | --- |");
for (const kind of [...new Set(mutants.map((mutant) => mutant.kind))].sort())
  console.log(row(kind, (mutant) => mutant.kind === kind));
console.log(row("All", () => true));
const { user, system } = process.cpuUsage();
console.log(
  `\n${sum("reviews")} reviews had to report ${sum("errors")} ` +
    `errors and ${sum("warnings")} warnings. ${sum("tooBroken")} mutants broke too much and were passed over. ` +
    `It took ${((user + system) / 1e6 + childCpuSeconds()).toFixed(0)} CPU-seconds.`,
);
if (culprits.length > 0) process.exitCode = 1;
