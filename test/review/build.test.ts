import { beforeAll, describe, expect, test } from "@jest/globals";
import { verdictOf } from "../../src/report/verdict.ts";
import { reviewFiles } from "../support/review.ts";

const importing = (dir: string) => `package p\n\nimport _ "example.com/m/${dir}"\n`;
const cgo = (preamble: string, body: string) => `package p\n\n// ${preamble}\nimport "C"\n\n${body}\n`;
const TWICE = "static int twice(int n) { return 2 * n; }";
const NO_BODY = "package p\n\nfunc F()\n";

describe("the real build", () => {
  let report: Awaited<ReturnType<typeof reviewFiles>>;
  const packageIn = (dir: string) => report.packages.find((result) => result.dir === dir);

  beforeAll(async () => {
    const files = {
      "clean/a.go": "package p\n",
      "fixed/a.go": "package p\n\nfunc F(n int32) int64 { return n }\n",
      "broken/a.go": "package p\n\nvar X = missing\n",
      "blocked/a.go": importing("broken"),
      "bodiless/a.go": NO_BODY,
      "stopped/a.go": importing("bodiless"),
      "tests/a_test.go": "package p\n",
      "typed/a.go": cgo(TWICE, "func F(n int32) int { return int(C.twice(n)) }"),
      "wanting/a.go": cgo("#include <no-such-library.h>", "func F() int { return int(C.absent()) }"),
    };
    report = await reviewFiles(files, { build: true });
  });

  test.each([
    ["clean", "built", undefined],
    ["fixed", "built-with-fixes", undefined],
    ["broken", "failed", undefined],
    ["blocked", "checked", "A package that it imports does not build"],
    ["bodiless", "failed", undefined],
    ["stopped", "checked", "A package that it imports does not build"],
    ["tests", "checked", "It has only tests"],
    ["typed", "built-with-fixes", undefined],
    ["wanting", "checked", expect.stringContaining("Names from C were not checked")],
  ])("leaves %s as %s", (dir, status, note) => {
    expect(packageIn(dir)).toMatchObject({ status, note });
  });

  test("reports what only the compiler sees, and nothing twice", () => {
    expect(report.problems).toEqual([]);
    expect(report.findings.map(({ path }) => path).sort()).toEqual([
      "bodiless/a.go",
      "broken/a.go",
      "fixed/a.go",
      "typed/a.go",
    ]);
    expect(report.findings).toContainEqual(expect.objectContaining({ line: 3, message: "missing function body" }));
  });

  test("spells C's types as their user does", () => {
    expect(report.fixed["typed/a.go"]).toContain("C.twice(C.int(n))");
  });
});

test("what only the linker sees is a problem", async () => {
  const { problems } = await reviewFiles({ "a.go": "package main\n" }, { build: true });

  expect(problems).toMatchObject([{ message: expect.stringContaining("function main is undeclared") }]);
});

test("a failure that the base had too, in an untouched dependency, is not the change's", async () => {
  const report = await reviewFiles(
    { "a.go": `${importing("old")}\nvar X = 1\n` },
    { base: { "old/a.go": NO_BODY, "a.go": importing("old") }, build: true },
  );

  expect(report).toMatchObject({ findings: [], preexisting: [{ path: "old/a.go" }] });
  expect(verdictOf(report, { failOn: "error" })).toBe("neutral");
});

test("a stranger's C and assembly cannot quote a local file", async () => {
  const include = `#include "${import.meta.filename}"`;
  const files = { "c/a.go": cgo(include, "var X = C.x"), "s/a.go": "package p\n", "s/a.s": `${include}\n` };
  const report = await reviewFiles(files, { build: true, untrusted: true });

  expect(JSON.stringify(report)).not.toContain("build.test.ts");
  expect(report.packages).toMatchObject([
    { status: "checked", note: expect.stringContaining("cgo") },
    { status: "failed" },
  ]);
});
