import { beforeAll, expect, test } from "@jest/globals";
import { reviewFiles } from "../support/review.ts";

const MISMATCH = "package p\n\nfunc F(n int32) int64 { return n }\n";
const UNDEFINED = "package p\n\nvar X = missing\n";
const built = (line: string, text: string) => `//go:build ${line}\n\n${text}`;

let report: Awaited<ReturnType<typeof reviewFiles>>;
const inFolder = (dir: string) => report.findings.filter(({ path }) => path.startsWith(`${dir}/`));

beforeAll(async () => {
  report = await reviewFiles({
    "named/a_plan9.go": MISMATCH,
    "tagged/a.go": built("e2e && !short", MISMATCH),
    "both/a.go": built("plan9 && e2e", MISMATCH),
    "excluded/a.go": built("!linux && !darwin", MISMATCH),
    "tools/a.go": built("tools", MISMATCH),
    "foreign/a_plan9.go": UNDEFINED,
    "everywhere/a.go": MISMATCH,
    "everywhere/b_plan9.go": "package p\n",
    "split/a.go": "package p\n\nfunc F(n int16) { take(n) }\n",
    "split/take_plan9.go": "package p\n\nfunc take(int16) {}\n",
    "split/take.go": built("!plan9", "package p\n\nfunc take(int64) {}\n"),
  });
});

test.each([
  ["named", "plan9/amd64"],
  ["tagged", "tags e2e"],
  ["both", "plan9/amd64, tags e2e"],
])("a file that the host leaves out is checked on a target of its own: %s", (dir, target) => {
  expect(inFolder(dir)).toMatchObject([{ target, fixes: [{ safety: "safe" }] }]);
});

test.each(["excluded", "tools", "foreign"])(
  "nothing is said of code that may never have been meant to build: %s",
  (dir) => {
    expect(inFolder(dir)).toEqual([]);
  },
);

test("an error on every target is one finding", () => {
  expect(inFolder("everywhere")).toMatchObject([{ target: undefined }]);
});

test("a fix that would break another target is not offered", () => {
  expect(inFolder("split")).toMatchObject([{ fixes: [] }]);
});

test("on an inferred target, any error counts if the base had none there", async () => {
  const base = { "clean/a_plan9.go": "package p\n", "broken/a_plan9.go": UNDEFINED };
  const { findings } = await reviewFiles(
    { "clean/a_plan9.go": UNDEFINED, "broken/a_plan9.go": `${UNDEFINED}var Y = absent\n` },
    { base },
  );

  expect(findings).toMatchObject([{ path: "clean/a_plan9.go", rule: "compile-error" }]);
});

test("shared code is analysed again on a target where it uses other code of the repository", async () => {
  const probe = (result) => `package p\n\nfunc probe() *Fault { return ${result} }\n`;
  const files = {
    "a.go":
      'package p\n\ntype Fault struct{}\n\nfunc (*Fault) Error() string { return "" }\n\nfunc Run() error { return probe() }\n',
    "probe.go": built("!plan9", probe("&Fault{}")),
    "probe_plan9.go": probe("nil"),
  };
  const { findings } = await reviewFiles(files, { settings: { platforms: ["linux/386", "plan9/386", "plan9/arm"] } });

  expect(findings).toMatchObject([{ path: "a.go", rule: "typed-nil-error", target: "plan9/386" }]);
});

test("an edit of shared code is followed to a caller that only another target has", async () => {
  const shared = (result) =>
    `package p\n\ntype Fault struct{}\n\nfunc (*Fault) Error() string { return "" }\n\nfunc probe() *Fault {\n\treturn ${result}\n}\n`;
  const base = { "a.go": shared("&Fault{}"), "run_plan9.go": "package p\n\nfunc Run() error { return probe() }\n" };
  const { findings } = await reviewFiles({ "a.go": shared("nil") }, { base });

  expect(findings).toMatchObject([{ path: "run_plan9.go", rule: "typed-nil-error" }]);
});

test("the settings add platforms and tags", async () => {
  const files = { "a.go": "package p\n\nvar Big int = 1 << 40\n", "b.go": built("!short", UNDEFINED) };
  const { findings } = await reviewFiles(files, { settings: { platforms: ["linux/386"], tags: ["short"] } });

  expect(findings).toMatchObject([{ path: "a.go", target: "linux/386" }]);
});

test("a finding lists the errors on other targets that its fix clears too", async () => {
  const { findings } = await reviewFiles({
    "m.go": 'package m\n\nimport "io"\n\ntype Log struct{ out *io.Writer }\n',
    "log_linux.go": "package m\n\nfunc (l Log) Flush() { l.out.Write(nil) }\n",
    "log_windows.go": "package m\n\nfunc (l Log) Flush() { l.out.Write(nil) }\n",
  });

  expect(findings).toMatchObject([{ path: "log_linux.go", alsoAt: [{ path: "log_windows.go", line: 3 }] }]);
});

test("a package whose files all left the host has not moved", async () => {
  const lib = "package lib\n\nfunc Size() int { return 1 }\n";
  const base = { "lib/lib.go": lib, "m.go": 'package m\n\nimport "example.com/m/lib"\n\nvar _ = lib.Size\n' };
  const change = { "lib/lib.go": null, "lib/lib_windows.go": lib, "lib/lib_test.go": lib };
  const { findings } = await reviewFiles(change, { base });

  expect(findings.map(({ path }) => path)).toContain("m.go");
  expect(findings.map(({ rule }) => rule)).not.toContain("moved-package");
});
