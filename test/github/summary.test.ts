import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { renderSummary } from "../../src/github/text/summary.ts";
import { inScratch, writeFiles } from "../support/scratch.ts";
import { findingAt, fixOf, numberedLines, reviewOf, TEXT_CONTEXT } from "./support/reports.ts";

function summaryOf({ report, source }, settingsMistakes = []) {
  return renderSummary({ ...TEXT_CONTEXT, report, source, settingsMistakes, remarks: [] });
}

test("`git apply` takes the patch in the summary", async () => {
  const files = { "my größe.go": numberedLines(9), "b.go": "first\nlast" };
  const findings = [
    findingAt("my größe.go", 5, { fixes: [fixOf("my größe.go", files["my größe.go"], { "w5;": "five" })] }),
    findingAt("b.go", 2, { fixes: [fixOf("b.go", files["b.go"], { last: "end" })] }),
  ];
  const [, patch] = /```diff\n([^]*?)```/.exec(summaryOf(reviewOf(files, findings)).summary);
  await inScratch(async (dir) => {
    writeFiles(dir, files);
    execFileSync("git", ["apply"], { cwd: dir, input: patch });
    expect(fs.readFileSync(path.join(dir, "my größe.go"), "utf8")).toContain("w4;\nfive\nw6;");
    expect(fs.readFileSync(path.join(dir, "b.go"), "utf8")).toBe("first\nend");
  });
});

test("with too much of everything, the summary fits in GitHub's bytes and keeps each section", () => {
  const long = "世界".repeat(400);
  const many = (make) => Array.from({ length: 3000 }, (_, index) => make(index + 1));
  const text = numberedLines(3000);
  const findings = many((line) =>
    findingAt("a.go", line, { message: long, fixes: [fixOf("a.go", text, { [`w${line};`]: "x" })] }),
  );
  const review = reviewOf({ "a.go": text }, findings, {
    preexisting: findings,
    problems: many(() => ({ path: "go.mod", message: `${long}\n${long}` })),
    unanalysed: many(() => ({ path: "go.mod", message: `${long}\n${long}` })),
    packages: many((index) => ({ importPath: `m/p${index}`, dir: ".", status: index < 3000 ? "built" : "failed" })),
    notChecked: many((index) => ({ path: `testdata/${index}.go`, reason: long })),
  });
  const { summary } = summaryOf(
    review,
    many(() => long),
  );
  expect(Buffer.byteLength(summary)).toBeLessThan(63_500);
  expect(summary.match(/^### /gm)).toHaveLength(3);
  expect(summary).toContain("To fix them all, run");
  expect(summary).toContain("`m/p3000`: failed to build");
  expect(summary).toContain("a.go#L1)");
});

test("errors that the settings hide are not worded as a clean result", () => {
  expect(summaryOf(reviewOf({}, [], { silencedErrors: 2 }))).toMatchObject({
    title: "The build fails",
    summary: expect.stringContaining("2 errors that the settings hide"),
  });
});

test("what was not checked is named with its reason, and is not worded as a clean result", () => {
  const unanalysed = [{ path: "tools/go.mod", message: "The base could not load it either.\ngo: no such <module>" }];
  const { title, summary } = summaryOf(reviewOf({}, [], { unanalysed, exhaustedSearches: 2 }));
  expect(title).toContain("not checked");
  expect(summary).not.toContain("✅");
  expect(summary).toMatch(
    /### Not checked\n\n`tools\/go.mod`: The base could not[^]*\ngo: no such <module>\n[^]*2 searches/,
  );
});

test.each(["/home/me/go/pkg/mod/lib/a.go", "C:/Users/me/lib/a.go", "C:\\Users\\me\\lib\\a.go"])(
  "%s is named without its folders, and not linked",
  (path) => expect(summaryOf(reviewOf({}, [findingAt(path, 3)])).summary).toContain("| `lib/a.go:3` |"),
);
