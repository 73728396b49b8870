// `npm run bench:scope -- CLONE...`: does a review of what the change can affect find what an exhaustive one does?
import path from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { reviewFolder } from "../support/review.ts";
import { inScratch } from "../support/scratch.ts";
import { Checkout } from "./replay/checkout.ts";
import { commitsOf, filesToPutBack, git } from "./replay/history.ts";

const { values, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: "string", default: "1" }, states: { type: "string", default: "10" } },
});
const count = Number(values.states);
if (clones.length === 0) throw new Error("Give the path of one clone or more");
if (!Number.isInteger(count)) throw new Error("--states takes a whole number");

for (const clone of clones) {
  await inScratch(async (scratch) => {
    const checkout = new Checkout(path.resolve(clone), path.join(scratch, "tree"));
    const tally = { states: 0, findings: 0, differing: 0 };
    for (const commit of commitsOf(clone, "refactoring", "2025-06-01", values.seed)) {
      if (tally.states === count) break;
      const putBack = filesToPutBack(clone, commit);
      if (putBack.length === 0) continue;
      checkout.setTo(commit.id, putBack);
      const base = git(clone, "rev-parse", `${commit.id}^`).trim();
      const scoped = await reviewFolder(checkout.root, { base });
      if (scoped.problems.length > 0) continue;
      const exhaustive = await reviewFolder(checkout.root, { base, isExhaustive: true });
      console.error(`${commit.id.slice(0, 9)}: ${exhaustive.findings.length} findings`);
      tally.states++;
      tally.findings += exhaustive.findings.length;
      if (isDeepStrictEqual(scoped.findings, exhaustive.findings)) continue;
      tally.differing++;
      process.exitCode = 1;
      for (const [name, { findings }] of Object.entries({ scoped, exhaustive }))
        console.log(
          commit.id,
          name,
          findings.map((one) => `${one.path}:${one.line} ${one.rule} ${one.fixes.length}`),
        );
    }
    console.log(
      `${path.basename(clone)}: ${tally.differing} of ${tally.states} states differ, with ${tally.findings} findings`,
    );
  });
}
