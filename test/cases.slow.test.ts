import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { readCases, reviewCases, type Case } from "./support/cases.ts";
import { GO_MOD, writeFiles } from "./support/scratch.ts";

const cases = readCases();
const root = fs.mkdtempSync(path.join(os.tmpdir(), "typemend-proofs-"));
let reviewed: Awaited<ReturnType<typeof reviewCases>>;

beforeAll(async () => {
  reviewed = await reviewCases(cases);
  writeFiles(root, Object.assign({ "go.mod": GO_MOD }, reviewed.repaired, ...cases.map(({ proof }) => proof)));
});

afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

function goTest({ name }: Case, flags: string[] = [], env = {}) {
  const args = ["test", "-trimpath", "-vet=off", "-timeout=60s", ...flags, "./..."];
  const { status, stdout, stderr } = spawnSync("go", args, {
    cwd: path.join(root, name),
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
  return status === 0 ? "passes" : stdout + stderr;
}

test.each(cases)("$name does what its author meant once it is repaired", (sample) => {
  const isExplainedOnly =
    sample.expect === "explain" && reviewed.findingsOf(sample).every(({ fixes }) => fixes.length === 0);
  if (isExplainedOnly) {
    expect(goTest(sample)).not.toBe("passes");
    return;
  }
  expect(goTest(sample)).toBe("passes");
  if (sample.also) expect(goTest(sample, ["-exec=true"], sample.also)).toBe("passes");
});
