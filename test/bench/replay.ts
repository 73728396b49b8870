// Leaves real commits half done, and counts how often the first fixes finish them. See docs/benchmarks.md.
import path from "node:path";
import { parseArgs } from "node:util";
import { inScratch } from "../support/scratch.ts";
import { Checkout } from "./replay/checkout.ts";
import { commitsOf, filesToPutBack, git, type Kind } from "./replay/history.ts";
import { Ledger, type Entry } from "./replay/ledger.ts";
import { replay } from "./replay/score.ts";

const { values: options, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    refactorings: { type: "string", default: "20" },
    upgrades: { type: "string", default: "10" },
    "refactorings-since": { type: "string", default: "2024-01-01" },
    "upgrades-since": { type: "string", default: "2020-01-01" },
    states: { type: "string" },
    review: { type: "string", default: "all" },
    commit: { type: "string", multiple: true },
    safe: { type: "boolean", default: false },
    details: { type: "boolean", default: false },
  },
});
const wanted = { refactoring: Number(options.refactorings), upgrade: Number(options.upgrades) };
if (clones.length === 0) throw new Error("Give the path of one clone or more");
if (!Object.values(wanted).every(Number.isInteger)) throw new Error("--refactorings and --upgrades take whole numbers");
if (!["all", "misses", "new", "none"].includes(options.review))
  throw new Error("--review takes all, misses, new or none");

const KINDS: Kind[] = ["refactoring", "upgrade"];
const ledger = new Ledger(options.states);
const nameOf = (clone: string) => path.basename(path.resolve(clone));
const counted = (clone: string, kind: Kind) =>
  ledger
    .of(nameOf(clone), kind)
    .filter(({ verdict }) => verdict === "counts")
    .slice(0, wanted[kind]);

/** Goes through the commits until enough states count. Each is reviewed once, and its author's commit once. */
async function run(checkout: Checkout, kind: Kind) {
  const { clone } = checkout;
  const known = ledger.of(nameOf(clone), kind).filter(({ verdict }) => verdict === "counts");
  for (const state of known.slice(0, wanted[kind]).filter(isDue)) await review(checkout, state);
  if (options.commit || options.review === "misses") return;
  for (const commit of commitsOf(clone, kind, options[`${kind}s-since`], options.seed)) {
    if (counted(clone, kind).length >= wanted[kind]) return;
    const putBack = ledger.has(commit.id) ? [] : filesToPutBack(clone, commit);
    if (putBack.length === 0) continue;
    checkout.setTo(commit.id);
    const verdict = (await checkout.isSound()) ? "counts" : "unsound";
    const state: Entry = { clone: nameOf(clone), commit: commit.id, kind, verdict, putBack };
    ledger.record(state);
    if (verdict === "counts" && isDue(state)) await review(checkout, state);
  }
}

async function review(checkout: Checkout, state: Entry) {
  const started = performance.now();
  const result = await replay(checkout, state);
  ledger.record(result ? { ...state, score: result.score } : { ...state, verdict: "no error" });
  if (!result) return;
  const subject = git(checkout.clone, "log", "-1", "--format=%h %s", state.commit).trim();
  const seconds = ((performance.now() - started) / 1000).toFixed(0);
  console.error(`${result.score.green ? "green" : "red"} ${state.kind} ${state.clone} ${subject} (${seconds} s)`);
  if (options.details) for (const line of result.details) console.error(`  ${line}`);
  if (options.safe) for (const line of result.safeDiffs) console.error(`  ${line}`);
}

function isDue({ commit, score }: Entry): boolean {
  if (options.commit) return options.commit.some((start) => commit.startsWith(start));
  return { all: true, misses: !score?.green, new: !score }[options.review] ?? false;
}

function row(name: string, kind: Kind, of: string[]): string {
  const scores = of.flatMap((clone) => counted(clone, kind)).flatMap(({ score }) => score ?? []);
  const sum = (key: "green" | "findings" | "fixed" | "authors" | "safe" | "safeOthers") =>
    scores.reduce((total, score) => total + Number(score[key]), 0);
  const share = (part: number, whole: number) => `${part} (${whole === 0 ? 0 : Math.round((100 * part) / whole)}%)`;
  const unsound = of.flatMap((clone) => ledger.of(nameOf(clone), kind)).filter(({ verdict }) => verdict === "unsound");
  const cells = [name, scores.length, share(sum("green"), scores.length), sum("findings"), sum("fixed")];
  return `| ${[...cells, share(sum("authors"), sum("fixed")), share(sum("safe"), sum("fixed")), sum("safeOthers"), unsound.length].join(" | ")} |`;
}

for (const clone of clones) {
  await inScratch(async (scratch) => {
    const checkout = new Checkout(path.resolve(clone), path.join(scratch, "tree"));
    for (const kind of KINDS) await run(checkout, kind);
  });
}

for (const kind of KINDS) {
  console.log(
    `\n| ${kind}s | States | Green | Findings | With a fix | The author's | \`safe\` | \`safe\`, not the author's | Left out |`,
  );
  console.log(`|${"---|".repeat(9)}`);
  for (const clone of clones) console.log(row(nameOf(clone), kind, [clone]));
  console.log(row("all", kind, clones));
}

const states = KINDS.flatMap((kind) => clones.flatMap((clone) => counted(clone, kind)));
// With `--review none`, finding the states is all that was asked for.
if (!states.some(({ score }) => score ?? options.review === "none")) {
  console.log("FAILED: no state was compared");
  process.exitCode = 1;
}
