import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import { startReview } from "../../src/review/review.ts";
import { checkerBinary } from "../../src/runner/checker-binary.ts";
import { openRunner } from "../../src/runner/open-runner.ts";
import { findToolchain } from "../../src/runner/toolchain.ts";
import { hasBase, inFolder, readCases } from "../support/cases.ts";
import { commitFiles, GO_MOD, inScratch } from "../support/scratch.ts";

const inChecker = { cwd: "src/checker/go", encoding: "utf8" } as const;

test("the checker's own Go tests pass under the race detector", () => {
  const { status, stdout, stderr } = spawnSync("go", ["test", "-race", "./..."], inChecker);

  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: expect.stringMatching(/^ok\s/m) });
}, 900_000);

test(
  "a review of every fixture as one change has no data race",
  () =>
    inScratch(async (scratch) => {
      const [root, data, races] = ["tree", "data", "races"].map((name) => path.join(scratch, name));
      fs.mkdirSync(races);
      const env = { ...process.env, TYPEMEND_DATA: data, GORACE: `log_path=${races}/race` };
      const binary = await checkerBinary(await findToolchain(env, {}), { env });
      execFileSync("go", ["build", "-race", "-o", binary, "."], inChecker);

      const cases = readCases().filter(({ head }) => Object.keys(head).every((file) => file.endsWith(".go")));
      const before = cases.map((one) => inFolder(one, { ...one.head, ...(hasBase(one) ? one.base : one.fixed) }));
      const base = commitFiles(root, Object.assign({ "go.mod": GO_MOD }, ...before));
      commitFiles(root, Object.assign({}, ...cases.map((one) => inFolder(one, one.head))));
      const runner = await openRunner({ root, env });
      try {
        const report = await (await startReview({ runner, base, settings: DEFAULT_SETTINGS })).recheck();

        expect(fs.readdirSync(races).map((name) => fs.readFileSync(path.join(races, name), "utf8"))).toEqual([]);
        expect(report).toMatchObject({ problems: [], missedByScope: 0 });
        expect(report.findings.length).toBeGreaterThan(150);
        expect(fs.readdirSync(path.dirname(binary))).toEqual([path.basename(binary)]);
      } finally {
        await runner.close();
      }
    }),
  900_000,
);
