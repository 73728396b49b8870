import { afterEach, expect, jest, test } from "@jest/globals";
import { Program } from "../../src/checker/program.ts";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import { Failure } from "../../src/failure.ts";
import { verdictOf } from "../../src/report/verdict.ts";
import { startReview } from "../../src/review/review.ts";
import { openRunner } from "../../src/runner/open-runner.ts";
import { reviewFiles } from "../support/review.ts";
import { commitFiles, GO_MOD, inScratch } from "../support/scratch.ts";

afterEach(() => jest.restoreAllMocks());

test.each([
  ["flow", 0],
  ["build", 1],
])("a review that meets its limit in the %s stage still reports what it has found", (lastStage, fixes) =>
  inScratch(async (root) => {
    const base = commitFiles(root, { "go.mod": GO_MOD, "a.go": "package m\n" });
    commitFiles(root, { "a.go": "package m\n\nfunc F(n int32) int64 { return n }\n" });
    const limit = new AbortController();
    const runner = await openRunner({ root, signal: limit.signal });
    const onStage = (stage) => stage === lastStage && limit.abort(new Failure("The time is up."));
    const report = await (await startReview({ runner, base, settings: DEFAULT_SETTINGS, onStage })).build();
    await runner.close();

    expect(report.problems).toEqual([{ path: ".", message: "The time is up." }]);
    expect(report.findings).toMatchObject([{ path: "a.go", line: 3, rule: "number-mismatch" }]);
    expect(report.findings[0].fixes).toHaveLength(fixes);
  }),
);

test.each([
  ["one function", "flowGaps", "The function at line 3 was left out"],
  ["one rule", "lostWrites", "The rule `lost-write` failed"],
])("a fault of ours in the search for warnings of %s fails nobody's check", async (_, question, words) => {
  const { ask } = Program.prototype;
  jest.spyOn(Program.prototype, "ask").mockImplementation(function (asked, ...rest) {
    if (asked !== question) return ask.call(this, asked, ...rest);
    const faults = [{ at: { path: "a.go", start: 11, end: 11 }, message: "index out of range" }];
    return asked === "flowGaps" ? Promise.resolve({ exhausted: [], faults }) : Promise.reject(new Error("panic"));
  });
  const report = await reviewFiles({ "a.go": "package m\n\nfunc F() {}\n" });

  expect(report.unanalysed).toMatchObject([{ message: expect.stringContaining(words) }]);
  expect(verdictOf(report, { failOn: "warning" })).toBe("neutral");
});

test("the search for a successor gives up among declarations that all refer to each other", async () => {
  const numbers = Array.from({ length: 80 }, (_, n) => n);
  const types = (name: string) =>
    numbers.map((n) => {
      const fields = [1, 2, 3].map((other) => `\tF${other} *${name}${(n + other) % numbers.length}\n`);
      return `type ${name}${n} struct {\n${fields.join("")}\tSize ${name === "Old" ? "int" : "string"}\n}\n`;
    });
  const base = { "types.go": `package m\n\n${types("Old").join("\n")}`, "use.go": "package m\n\nvar _ Old0\n" };
  const { findings, problems } = await reviewFiles({ "types.go": `package m\n\n${types("New").join("\n")}` }, { base });

  expect(problems).toEqual([]);
  expect(findings).toMatchObject([{ path: "use.go", rule: "removed" }]);
});
