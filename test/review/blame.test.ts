import { beforeAll, expect, test } from "@jest/globals";
import { verdictOf } from "../../src/report/verdict.ts";
import { reviewFiles } from "../support/review.ts";

const go = (body: string) => `package p\n\n${body}\n`;
const BROKEN = "func Old(n int) int64 {\n\treturn n\n}";
const FAULT = 'type Fault struct{}\n\nfunc (*Fault) Error() string { return "" }\n\n';
const TYPED_NIL = `${FAULT}func Check() error {\n\tvar fault *Fault\n\treturn fault\n}`;

// Each folder is a change of its own: [the base's files, the head's].
const changes = {
  shifted: [{ "a.go": go(BROKEN) }, { "a.go": go(`// A remark.\n\n${BROKEN}`) }],
  renamed: [{ "a.go": go(BROKEN) }, { "a.go": null, "b.go": go(BROKEN) }],
  moved: [
    { "a.go": go(`${BROKEN}\n\nvar A = 1`) },
    { "a.go": go("var A = 1"), "b.go": go(`var B, C, D = 1, 2, 3\n\n${BROKEN}`) },
  ],
  edited: [{ "a.go": go(TYPED_NIL) }, { "a.go": go(TYPED_NIL.replaceAll("fault", "problem")) }],
  twin: [
    { "a.go": go("func take(int64) {}\n\nfunc F(n int) {\n\tprintln()\n\ttake(n)\n}") },
    { "a.go": go("func take(int64) {}\n\nfunc F(n int) {\n\ttake(n)\n\tprintln()\n\ttake(n)\n}") },
  ],
  widened: [
    { "a.go": go("func Take(\n\tname string,\n\tsize int,\n) {\n}"), "use.go": go('func Use(n int) { Take("", n) }') },
    { "a.go": go("func Take(\n\tname string,\n\tsize int64,\n) {\n}") },
  ],
  indirect: [
    {
      "a.go": go("func Count() int { return 1 }"),
      "use.go": go("func Use() int {\n\tn := Count()\n\tm := n\n\treturn m\n}"),
    },
    { "a.go": go("func Count() uint8 { return 1 }") },
  ],
  removed: [
    { "a.go": go("var Kept = 1\n\nfunc Gone() {}"), "use.go": go("func Use() { Gone() }") },
    { "a.go": go("var Kept = 1") },
  ],
  unused: [{ "a.go": go("func F() {\n\tn := 1\n\tprintln(n)\n}") }, { "a.go": go("func F() {\n\tn := 1\n}") }],
  source: [
    {
      "a.go": go(`${FAULT}func find() *Fault {\n\treturn &Fault{}\n}`),
      "use.go": go("func Check() error { return find() }"),
    },
    { "a.go": go(`${FAULT}func find() *Fault {\n\treturn nil\n}`) },
  ],
};

const side = (index: number) =>
  Object.fromEntries(
    Object.entries(changes).flatMap(([dir, sides]) =>
      Object.entries(sides[index]).map(([name, text]) => [`${dir}/${name}`, text]),
    ),
  );

let report: Awaited<ReturnType<typeof reviewFiles>>;
const inFolder = (findings, dir: string) => findings.filter(({ path }) => path.startsWith(`${dir}/`));

beforeAll(async () => {
  report = await reviewFiles(side(1), { base: side(0) });
});

test("a mistake in a declaration that the change cannot affect is not looked for", () => {
  expect(inFolder([...report.findings, ...report.preexisting], "shifted")).toEqual([]);
});

test("an old warning gets no fix", () => {
  expect(inFolder(report.preexisting, "edited")).toMatchObject([{ rule: "typed-nil-error", fixes: [] }]);
});

test.each(["renamed", "moved", "edited"])("a mistake that was only %s is not the change's", (dir) => {
  expect(inFolder(report.findings, dir)).toEqual([]);
  expect(inFolder(report.preexisting, dir)).toHaveLength(1);
});

test("of two like mistakes, the added one is the change's", () => {
  expect(inFolder(report.findings, "twin")).toMatchObject([{ line: 6, cause: undefined }]);
  expect(inFolder(report.preexisting, "twin")).toMatchObject([{ line: 8 }]);
});

test.each([
  ["widened", "use.go", { line: 5, side: "head", message: "`Take` changed here" }],
  ["indirect", "use.go", { line: 3, side: "head", message: "`Count` changed here" }],
  ["removed", "use.go", { line: 5, side: "base", message: "`Gone` was removed here" }],
  ["unused", "a.go", { line: 5, side: "base" }],
  ["source", "use.go", { line: 8, side: "head" }],
])("a mistake on an untouched line names its cause: %s", (dir, file, cause) => {
  expect(inFolder(report.findings, dir)).toMatchObject([
    { path: `${dir}/${file}`, cause: { path: `${dir}/a.go`, ...cause } },
  ]);
});

test("a fingerprint survives moved lines and a renamed file, and tells like mistakes apart", async () => {
  const twice = "func F(n int) (a, b int64) {\n\ta = n\n\tb = n\n\treturn\n}";
  const reports = await Promise.all([
    reviewFiles({ "a.go": go(twice) }),
    reviewFiles({ "b.go": go(`var X = 1\n\n${twice}`) }),
  ]);
  const [before, after] = reports.map(({ findings }) => findings.map(({ fingerprint }) => fingerprint));

  expect(new Set(before).size).toBe(2);
  expect(after).toEqual(before);
});

test("errors that only the base is to blame for make the verdict neutral", async () => {
  const untouched = await reviewFiles({ "b.go": go("var B = 1") }, { base: { "a.go": go(BROKEN) }, build: true });

  expect(untouched).toMatchObject({ findings: [], packages: [{ status: "failed" }] });
  expect(verdictOf(untouched, { failOn: "error" })).toBe("neutral");
});

test("a new version in go.mod is the cause of what it breaks", async () => {
  const requiring = (version: string) =>
    `module example.com/m\n\ngo 1.26\n\nrequire lib.test/lib v1.0.0\n\nreplace lib.test/lib => ./_${version}\n`;
  const library = (version: string, type: string) => ({
    [`_${version}/go.mod`]: "module lib.test/lib\n",
    [`_${version}/lib.go`]: `package lib\n\nfunc Take(${type}) {}\n`,
  });
  const use = go('import "lib.test/lib"\n\nfunc Use(n int) { lib.Take(n) }');
  const base = { "go.mod": requiring("v1"), "use.go": use, ...library("v1", "int"), ...library("v2", "int64") };
  const { findings } = await reviewFiles({ "go.mod": requiring("v2") }, { base });

  expect(findings).toMatchObject([{ path: "use.go", cause: { path: "go.mod", line: 7, side: "head" } }]);
});
