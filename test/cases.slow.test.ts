import { spawnSync } from "node:child_process";
import { beforeAll, expect, test } from "@jest/globals";
import { readCases, reviewCases, type Case } from "./support/cases.ts";
import { GO_MOD, inScratch, writeFiles, type Files } from "./support/scratch.ts";

const cases = readCases();
let reviewed: Awaited<ReturnType<typeof reviewCases>>;

beforeAll(async () => {
  reviewed = await reviewCases(cases);
});

/** "passes", or Go's output. */
function prove({ proof, also }: Case, files: Files): Promise<string> {
  return inScratch(async (cwd) => {
    writeFiles(cwd, { "go.mod": GO_MOD, ...files, ...proof });
    const goTest = (flags: string[], env = {}) => {
      const args = ["test", "-trimpath", "-vet=off", "-ldflags=-s -w", "-timeout=60s", ...flags, "./..."];
      const { status, stdout, stderr } = spawnSync("go", args, {
        cwd,
        env: { ...process.env, ...env },
        encoding: "utf8",
      });
      return status === 0 ? "passes" : stdout + stderr;
    };
    const result = goTest([]);
    return result === "passes" && also ? goTest(["-exec=true"], also) : result;
  });
}

test.each(cases)("$name does what its author meant once it is repaired, and not before", async (sample) => {
  expect((await prove(sample, sample.head)) === "passes").toBe(sample.expect === "silent");

  const { findings, repaired } = reviewed.get(sample);
  const fixes = findings.flatMap((finding) => finding.fixes.slice(0, 1));
  const isDoubted = sample.expect === "caution" && fixes.some(({ safety }) => safety === "check");
  if (sample.expect === "fix" || (fixes.length > 0 && !isDoubted)) expect(await prove(sample, repaired)).toBe("passes");
});
