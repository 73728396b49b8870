// `npm run bench`: typemend beside `go build`, golangci-lint and `gopls check`. The method is in docs/benchmarks.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { inScratch, writeFiles } from "../../support/scratch.ts";
import { countOption } from "../count-option.ts";
import { Checkout } from "../replay/checkout.ts";
import { createTree, leafPush } from "./generated.ts";
import { createLarge } from "./large.ts";
import { measure, median, race, type Sample } from "./measure.ts";
import { OneLine } from "./one-line.ts";
import { createService, push } from "./service.ts";
import { timeStages } from "./stages.ts";
import { emptyCaches, GO_BUILD, GO_VET, GOFMT, GOLANGCI_LINT, GOPLS_CHECK, installPeers, typemend } from "./tools.ts";
import { withApp } from "./webhook.ts";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "7" }, "cold-runs": { type: "string", default: "3" } },
  allowPositionals: true,
});
const [RUNS, COLD_RUNS] = [countOption("--runs", values.runs), countOption("--cold-runs", values["cold-runs"])];
const TO_FIXES = ["--base", "main", "--no-build"];

let pushes = 0;

function table(title: string, samples: Record<string, Sample>) {
  const rows = Object.entries(samples).map(
    ([name, { seconds, megabytes }]) =>
      `| ${name} | ${seconds.toFixed(2)} | ${megabytes ? megabytes.toFixed(0) : ""} |`,
  );
  console.log(["", `| ${title} | Seconds | Peak MB |`, "|---|--:|--:|", ...rows, ""].join("\n"));
}

function target(what: string, figure: number, bound: { atLeast: number } | { atMost: number }) {
  if (!Number.isFinite(figure)) throw new Error(`${what}: one side was not measured`);
  const [words, isMet] =
    "atLeast" in bound
      ? [`at least ${bound.atLeast}`, figure >= bound.atLeast]
      : [`at most ${bound.atMost}`, figure <= bound.atMost];
  console.log(`- ${what}: ${figure.toFixed(2)} (target: ${words}; ${isMet ? "met" : "MISSED"})`);
}

/** Each run of a tool gets a push that no tool has seen. */
function onService(service: string, tool, mismatches: number, caches: () => Record<string, string>) {
  return () => {
    writeFiles(service, push(++pushes, mismatches));
    return measure({ ...tool, cwd: service, env: caches() });
  };
}

function contestants(service: string, caches: (tool: string) => Record<string, string>) {
  const tools = {
    typemend: typemend(1, ...TO_FIXES),
    "go build": GO_BUILD,
    "golangci-lint": GOLANGCI_LINT,
    "gopls check": GOPLS_CHECK,
  };
  return Object.fromEntries(
    Object.entries(tools).map(([name, tool]) => [name, onService(service, tool, 1, () => caches(name))]),
  );
}

/** typemend's own side on a checkout, and gofmt, which builds nothing. `peers` get the same lines. */
async function oneLine(title: string, cwd: string, peers: { wrong?: object; right?: object } = {}) {
  const line = new OneLine(cwd);
  const after = (type: "int" | "int64", tools: object) =>
    Object.fromEntries(
      Object.entries(tools).map(([name, tool]) => [
        name,
        () => {
          line.push(type);
          return measure({ ...tool, cwd, env: {} });
        },
      ]),
    );
  const review = (fixes: number) => typemend(fixes, "--base", "HEAD", "--no-build");
  const wrong = await race(RUNS, after("int64", { typemend: review(1), gofmt: GOFMT, ...peers.wrong }));
  table(`${title}: one line with a mismatch`, wrong);
  const right = await race(RUNS, after("int", { typemend: review(0), ...peers.right }));
  table(`${title}: one line that is right`, right);
  target("Time against gofmt", wrong.typemend.seconds / wrong.gofmt.seconds, { atMost: 10 });
  target("Peak MB", Math.max(wrong.typemend.megabytes, right.typemend.megabytes), { atMost: 1024 });
  const all = await measure({ ...typemend(undefined, "--all", "--no-build"), cwd, env: {} });
  table(`${title}: everything`, { typemend: all });
  return { wrong, right, all };
}

const parts: Record<string, (service: string, scratch: string) => Promise<void>> = {
  async peers(service, scratch) {
    installPeers("golangci-lint", "gopls");
    const lastCaches = new Map();
    const cold = await race(
      COLD_RUNS,
      contestants(service, (tool) => lastCaches.set(tool, emptyCaches(scratch)).get(tool)),
    );
    table("One mismatch, empty caches", cold);
    const timesFaster = (peer: string) => cold[peer].seconds / cold.typemend.seconds;
    target("Times faster than golangci-lint", timesFaster("golangci-lint"), { atLeast: 10 });
    target("Times faster than go build", timesFaster("go build"), { atLeast: 8 });
    target("Times faster than gopls check", timesFaster("gopls check"), { atLeast: 1 });
    target("Memory against golangci-lint", cold.typemend.megabytes / cold["golangci-lint"].megabytes, { atMost: 0.5 });

    const warm = await race(
      RUNS,
      contestants(service, (tool) => lastCaches.get(tool)),
    );
    table("The next push", warm);
    target("Time against golangci-lint", warm.typemend.seconds / warm["golangci-lint"].seconds, { atMost: 1 });
  },

  async errors(service) {
    const run = (count: number) => onService(service, typemend(count, ...TO_FIXES), count, () => ({}));
    const samples = await race(RUNS, { "1 error": run(1), "100 errors": run(100) });
    table("Errors, warm", samples);
    target("Time for 100 against 1", samples["100 errors"].seconds / samples["1 error"].seconds, { atMost: 3 });
  },

  async size(_, scratch) {
    const tree = (packages: number) => path.join(scratch, `tree-${packages}`);
    const bySize = (run: (packages: number) => Promise<Sample>) =>
      race(RUNS, { "100 packages": () => run(100), "1,000 packages": () => run(1000) });
    const ratio = (samples, of: keyof Sample) => samples["1,000 packages"][of] / samples["100 packages"][of];
    for (const packages of [100, 1000]) createTree(tree(packages), packages);

    const all = await bySize((packages) =>
      measure({ ...typemend(0, "--all", "--no-build"), cwd: tree(packages), env: {} }),
    );
    table("--all", all);
    target("Time for 10 times the code", ratio(all, "seconds"), { atMost: 11 });
    target("Memory for 10 times the code", ratio(all, "megabytes"), { atMost: 11 });

    const leaf = await bySize((packages) => {
      writeFiles(tree(packages), leafPush(packages, ++pushes));
      return measure({ ...typemend(1, ...TO_FIXES), cwd: tree(packages), env: {} });
    });
    table("One leaf package changed, warm", leaf);
    target("Time for 1,000 against 100", ratio(leaf, "seconds"), { atMost: 2 });
  },

  async large(_, scratch) {
    const cwd = path.join(scratch, "large");
    createLarge(cwd);
    installPeers("golangci-lint");
    const lint = { ...GOLANGCI_LINT, shows: /^\d+ issues/m };
    // This also fills Go's build cache, which the first run must not be timed on.
    await measure({ ...GO_VET, cwd, env: {} });
    const { GOLANGCI_LINT_CACHE } = emptyCaches(scratch);
    const linted = await measure({ ...lint, cwd, env: { GOLANGCI_LINT_CACHE } });
    const peers = { wrong: { "golangci-lint": { ...lint, shows: /cannot use cap/ } }, right: { "go vet": GO_VET } };
    const { wrong, right, all } = await oneLine("200,000 lines", cwd, peers);
    table("200,000 lines: everything", { "golangci-lint": linted });
    target("A mismatch against golangci-lint", wrong.typemend.seconds / wrong["golangci-lint"].seconds, { atMost: 1 });
    target("A right line, times faster than go vet", right["go vet"].seconds / right.typemend.seconds, { atLeast: 3 });
    target("Everything against golangci-lint", all.seconds / linted.seconds, { atMost: 1 });
    target("Its memory against golangci-lint", all.megabytes / linted.megabytes, { atMost: 1 });
  },

  async build(service, scratch) {
    const run = (tool) => onService(service, tool, 0, () => emptyCaches(scratch));
    const samples = await race(COLD_RUNS, {
      typemend: run(typemend(0, "--base", "main")),
      "go build": run({ ...GO_BUILD, shows: /^$/ }),
    });
    table("A clean pull request with the build, empty caches", samples);
    target("Time against go build", samples.typemend.seconds / samples["go build"].seconds, { atMost: 1.2 });
  },

  async webhook(service, scratch) {
    const cli = onService(service, typemend(1, ...TO_FIXES), 1, () => ({}));
    const samples = await withApp(service, scratch, (timePush) =>
      race(RUNS, { CLI: cli, "Webhook to review": () => timePush(++pushes) }),
    );
    table("The App, warm", samples);
    target("Seconds more than the CLI", samples["Webhook to review"].seconds - samples.CLI.seconds, { atMost: 1 });
  },

  async stages(service) {
    const runs = [];
    for (let run = 0; run < RUNS; run++) {
      writeFiles(service, push(++pushes, 1));
      runs.push(await timeStages(service));
    }
    const stages = [...runs[0].keys()].map((stage) => [
      stage,
      { seconds: median(runs.map((run) => run.get(stage))), megabytes: 0 },
    ]);
    table("Stages for one mismatch, warm", Object.fromEntries(stages));
  },
};

const unknown = positionals.find((name) => !(name in parts) && !fs.existsSync(path.join(name, ".git")));
if (unknown) throw new Error(`"${unknown}" is no clone and no part. The parts are: ${Object.keys(parts).join(", ")}.`);

await inScratch(async (scratch) => {
  const service = path.join(scratch, "service");
  createService(service);
  // This compiles the checker, which is done once for a machine and so is not timed.
  await onService(service, typemend(1, ...TO_FIXES), 1, () => ({}))();
  for (const [index, name] of (positionals.length > 0 ? positionals : Object.keys(parts)).entries()) {
    if (name in parts) {
      await parts[name](service, scratch);
    } else {
      const checkout = new Checkout(path.resolve(name), path.join(scratch, `clone-${index}`));
      checkout.setTo("HEAD");
      await oneLine(path.basename(name), checkout.root);
    }
  }
});
