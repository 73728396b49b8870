import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import { countDistinct, generate, programOf, SCENARIO_COUNT, type Program } from "./safety/generate.ts";
import { COMMON_PACKAGES } from "./safety/imports.ts";
import { failures, judge } from "./safety/judge.ts";
import { commandReviewer, type Finding } from "./safety/review.ts";

const USE = "app/use1.go";

function finding(safety: "safe" | "check", edits: Finding["fixes"][0]["edits"]): Finding {
  return { rule: "rule", path: USE, message: "message", fixes: [{ title: "title", safety, edits }] };
}

/** A finding whose fix replaces the first `old` in the head's use. */
function replacing(program: Program, safety: "safe" | "check", old: string, text: string): Finding {
  const start = program.head[USE].indexOf(old);
  return finding(safety, [{ path: USE, start, end: start + old.length, text }]);
}

/** A program that shows two values, with an undefined name in place of each. */
function twoGaps(number: number, right = ["1", "2"], head = ["one", "two"]): Program {
  const file = (values: string[]) =>
    `package app\n\nimport "example.com/trace"\n\nfunc Run${number}() {\n\ttrace.Show(${values.join(", ")})\n}\n`;
  const gaps = head.map((name, index) => {
    const start = file(head).indexOf(name);
    return { start, end: start + name.length, text: right[index] };
  });
  return {
    ...programOf(1, number),
    expectation: "does not compile",
    packages: COMMON_PACKAGES,
    targets: ["host"],
    uses: { [USE]: `Run${number}` },
    gaps: { [USE]: gaps },
    base: {},
    head: { [USE]: file(head) },
    right: { [USE]: file(right) },
  };
}

describe("the generator", () => {
  test("gives the same program for the same seed and number, whichever kinds are asked for", () => {
    const [program] = generate(7, 1, ["pointers"]);
    expect(programOf(7, program.number)).toEqual(program);
    expect(programOf(8, program.number)).not.toEqual(program);
    expect(() => generate(7, 1, ["pointer"])).toThrow(/--kind takes one of: rename, move/);
  });

  test("does not count a program as distinct for its own word alone", () => {
    const program = programOf(1, 0);
    const namesake = JSON.parse(JSON.stringify(program).replaceAll(program.word, "Other"));
    expect(countDistinct([program, namesake, programOf(1, 1)]).texts).toBe(2);
  });

  test("writes a sound program of every scenario, whose right repair is judged the same", async () => {
    // Building the standard library for 386 would take longer than all the rest.
    const programs = generate(1, SCENARIO_COUNT).filter(({ targets }) => !targets.includes("386"));
    const rightRepair = ({ head, right }: Program) =>
      Object.entries(right).map(([path, text]) => ({ path, start: 0, end: head[path].length, text }));
    const outcomes = await judge(programs, (_, all) => new Map(all.map((p) => [p, [finding("safe", rightRepair(p))]])));
    const departures = outcomes.filter(({ verdict }) => verdict !== "same");
    expect(departures.map(({ program, fault, verdict }) => `${program.scenario}: ${fault ?? verdict}`)).toEqual([]);
    expect(failures(outcomes)).toEqual([]);
  });
});

describe("the judge", () => {
  test("tells right fixes from wrong ones, also beside a finding that is left", async () => {
    const rows: Record<string, [first: string, safety: "safe" | "check", second: "safe" | "check", verdict: string]> = {
      "other words, same output": ["3 - 2", "safe", "safe", "same"],
      "another value": ["1000", "safe", "safe", "wrong"],
      "another type": ["int64(1)", "safe", "safe", "wrong"],
      "a panic": ["[]int{}[0]", "safe", "safe", "wrong"],
      "a crash": ["<-make(chan int)", "safe", "safe", "wrong"],
      "a compile error": ["three", "safe", "safe", "wrong"],
      "right beside a check fix": ["1", "safe", "check", "same"],
      "wrong beside a check fix": ["1000", "safe", "check", "wrong"],
      "no completion compiles": ["three", "safe", "check", "not compared"],
      "wrong, but only check": ["1000", "check", "check", "no safe fix"],
    };
    const programs = Object.keys(rows).map((_, number) => twoGaps(number));
    const findings = Object.values(rows).map(([text, first, second], index): [Program, Finding[]] => {
      const program = programs[index];
      return [
        program,
        [replacing(program, first, "one", text), replacing(program, second, "two", second === "safe" ? "2" : "9")],
      ];
    });
    const outcomes = await judge(programs, () => new Map(findings));
    expect(Object.keys(rows).map((name, index) => [name, outcomes[index].verdict])).toEqual(
      Object.entries(rows).map(([name, row]) => [name, row[3]]),
    );
    expect(failures(outcomes)).toEqual(["programs with a wrong `safe` fix: 6"]);
  });

  test("runs a program on its other target too", async () => {
    const program = generate(1, 20, ["build-tag"]).find(({ scenario }) => scenario === "wrapper-removed")!;
    const hostValue = Object.entries(program.right)
      .filter(([path]) => path in program.uses)
      .map(([path, text]) => ({
        path,
        start: 0,
        end: program.head[path].length,
        text: text.replace(/(lib\.)?Full\w+/, "true"),
      }));
    const [{ verdict, fixed, expected }] = await judge(
      [program],
      () => new Map([[program, [finding("safe", hostValue)]]]),
    );
    expect(verdict).toBe("wrong");
    expect(fixed?.run.output?.split("on target")[0]).toBe(expected?.split("on target")[0]);
  });

  test("fails on programs that are not what they claim, and when it has compared nothing", async () => {
    const outcomes = await judge(
      [
        twoGaps(0, ["1", "2"], ["3", "4"]),
        twoGaps(1, ["1", "three"]),
        { ...twoGaps(2), base: twoGaps(2, ["1", "5"]).right },
        { ...twoGaps(3, ["1", "2"], ["1", "2"]), expectation: "misbehaves" },
      ],
      () => new Map(),
    );
    expect(outcomes.map(({ fault }) => fault)).toEqual([
      "the head compiles",
      expect.stringMatching(/^the right repair does not compile: .*three/),
      expect.stringMatching(/^the base prints/),
      "the head is correct",
    ]);
    expect(failures(outcomes)).toEqual(["programs that the generator got wrong: 4", "no `safe` fix was compared"]);
  });

  test("fails with the cause when the command cannot review", async () => {
    const outcomes = await judge([twoGaps(0)], commandReviewer([process.execPath, "-e", "console.error('no Go')"]));
    expect(outcomes[0].fault).toContain("no Go");
    expect(failures(outcomes)).toContain("programs whose review failed: 1");
  });

  test("exits with 1 for a command that gives a wrong `safe` fix, and with 0 for a right one", () => {
    const program = generate(1, 50, ["numbers"]).find((p) => p.scenario === "two-units" && !p.head["app/use2.go"])!;
    const run = (factor: string) => {
      const path = `p${program.number}/${USE}`;
      const edits = program.gaps[USE].map((gap) => ({ ...gap, path, text: gap.text.replace("100", factor) }));
      const report = JSON.stringify({ findings: [{ ...finding("safe", edits), path }], problems: [] });
      const standIn = [process.execPath, "-e", "console.log(process.argv[1])", report];
      const bench = fileURLToPath(new URL("safety.ts", import.meta.url));
      return spawnSync(
        process.execPath,
        ["--import", "tsx", bench, "--only", String(program.number), "--", ...standIn],
        {
          encoding: "utf8",
        },
      );
    };
    expect(run("100")).toMatchObject({ status: 0, stdout: expect.stringContaining("two-units: same") });
    expect(run("1")).toMatchObject({ status: 1, stdout: expect.stringContaining("two-units: wrong") });
  });
});
