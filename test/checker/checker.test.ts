import { PassThrough } from "node:stream";
import { expect, test } from "@jest/globals";
import { Checker } from "../../src/checker/checker.ts";
import { check, tryEdits, withTypes } from "../../src/checker/checks.ts";
import { Connection } from "../../src/checker/connection.ts";
import type { Program } from "../../src/checker/program.ts";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import { startReview } from "../../src/review/review.ts";
import { openRunner } from "../../src/runner/open-runner.ts";
import { GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";

const SOURCE = `package p

import clock "time"

var Start = next()

func next() int { return 1 }

func Wait(n int32, later *clock.Timer) clock.Duration {
	later.Reset(n)
	{
		clock := 1
		return clock
	}
}
`;

const at = (text: string, within = text) => {
  const start = SOURCE.indexOf(within) + within.indexOf(text);
  return { path: "a.go", start, end: start + text.length };
};

function withProgram(use: (program: Program) => Promise<void>) {
  return inScratch(async (root) => {
    writeFiles(root, { "go.mod": GO_MOD, "a.go": SOURCE });
    const runner = await openRunner({ root });
    try {
      const checker = await Checker.open(runner);
      await use(
        await checker.load({
          module: ".",
          dirs: ["."],
          review: ["."],
          env: {},
          tags: [],
          runCgo: false,
          overlay: new Map(),
        }),
      );
    } finally {
      await runner.close();
    }
  });
}

test("an error has its code, its range and the types that were given and wanted, which can be spelled", () =>
  withProgram(async (program) => {
    const [first, second] = (await check(program)).errors;
    const error = await withTypes(program, first);

    expect(error).toMatchObject({
      code: "IncompatibleAssign",
      at: at("n", "(n)"),
      given: { kind: "int", bits: 32 },
      wanted: { place: "argument", owner: "Reset", type: { text: "time.Duration", underlying: { basic: "int64" } } },
    });
    expect(await program.spell(error.wanted.type, first.at)).toEqual({
      text: "clock.Duration",
      imports: [],
      hidden: [],
    });
    expect(await program.spell(error.wanted.type, second.at)).toMatchObject({ hidden: ["clock"] });
    expect(await program.spellMember("strconv", "Itoa", first.at)).toMatchObject({ imports: [{ path: "strconv" }] });
  }));

test("a trial says which errors go and which come, the same whether it checks one function or all", () =>
  withProgram(async (program) => {
    const trials = [
      [{ ...at("n", "(n)"), text: "clock.Duration(n)" }, ["IncompatibleAssign"], []],
      [{ ...at("n", "(n)"), text: "clock.Duration(m)" }, ["IncompatibleAssign"], ["undefined: m"]],
      [{ ...at("return 1"), text: "x := 1; return 1" }, [], ["declared and not used: x"]],
    ] as const;
    for (const [edit, gone, come] of trials) {
      for (const final of [false, true]) {
        expect(await tryEdits(program, [edit], final)).toMatchObject({
          gone: gone.map((code) => ({ code })),
          come: come.map((message) => ({ message, wasHidden: false })),
        });
      }
    }
    const cycle = await tryEdits(program, [{ ...at("1", "return 1"), text: "Start" }], true);
    expect(cycle.come).toMatchObject([{ message: expect.stringContaining("initialization cycle") }]);
  }));

test("a checker that stops fails the review with the cause", () =>
  inScratch(async (root) => {
    writeFiles(root, { "go.mod": GO_MOD, "a.go": SOURCE });
    const runner = await openRunner({ root });
    const checker = await runner.startChecker();
    const onStage = (stage) => stage === "type-check" && checker.input.write("not a request\n");
    const { report } = await startReview({
      runner: { ...runner, startChecker: async () => checker },
      settings: DEFAULT_SETTINGS,
      onStage,
    });
    await runner.close();

    expect(report.problems).toMatchObject([
      { message: expect.stringMatching(/The checker stopped.*Run the review again/) },
    ]);
  }));

test("output that is no answer fails every request", async () => {
  const output = new PassThrough();
  const answer = new Connection({ input: new PassThrough(), output, ended: new Promise(() => {}) }).request("open", {});
  output.write("hello\n");

  await expect(answer).rejects.toThrow("no answer: hello");
});
