// Generates small programs with a mistake each, has them reviewed, and runs them after their `safe` fixes.
import path from "node:path";
import { parseArgs } from "node:util";
import { countDistinct, generate, programOf } from "./safety/generate.ts";
import { failures, judge, type Outcome } from "./safety/judge.ts";
import { describe, listing, table } from "./safety/print.ts";
import { commandReviewer } from "./safety/review.ts";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    programs: { type: "string", default: "5000" },
    kind: { type: "string", multiple: true },
    only: { type: "string", multiple: true },
    details: { type: "boolean", default: false },
  },
});

function wholeNumber(option: string, text: string): number {
  if (!/^\d{1,7}$/.test(text)) throw new Error(`--${option} takes a whole number of up to 7 digits, not "${text}"`);
  return Number(text);
}

const seed = wholeNumber("seed", options.seed);
const programs = options.only
  ? [...new Set(options.only.map((text) => wholeNumber("only", text)))].map((number) => programOf(seed, number))
  : generate(seed, wholeNumber("programs", options.programs), options.kind);

// The other arguments are the command to judge, such as `typemend` or `node OTHER/dist/cli.js`.
const [command, ...words] = positionals;
const reviewer = commandReviewer(
  command ? [command, ...words] : [process.execPath, path.join(import.meta.dirname, "../../dist/cli.js")],
);
const outcomes = await judge(programs, reviewer, (done) =>
  console.error(`${process.uptime().toFixed(0)} s: ${done} of ${programs.length} programs`),
);

const scenarioOf = ({ program }: Outcome): string => `${program.kind}/${program.scenario}`;
const described = new Set<string | undefined>();
for (const outcome of outcomes) {
  if (options.only) console.log(listing(outcome));
  else if (outcome.verdict === "same" || outcome.verdict === "no safe fix") continue;
  // One program of each scenario tells most of what there is to know.
  const topic = outcome.verdict === "not reviewed" ? outcome.fault : `${scenarioOf(outcome)} ${outcome.verdict}`;
  if (options.only || options.details || !described.has(topic)) console.log(describe(outcome));
  described.add(topic);
}

const { texts, shapes } = countDistinct(programs);
console.log(table(outcomes, options.kind || options.details ? scenarioOf : ({ program }) => program.kind));
console.log(`\nSeed ${seed}: ${programs.length} programs, ${texts} distinct, and ${shapes} if literals are ignored`);
const reasons = failures(outcomes);
for (const reason of reasons) console.log(`Failed: ${reason}`);
process.exitCode = reasons.length > 0 ? 1 : 0;
