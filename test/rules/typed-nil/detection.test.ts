import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { PACKAGE_ROOT } from "../../../src/package-root.ts";
import { reviewSnippets, type Reviewed } from "../../support/review.ts";
import { asPackage } from "./snippets.ts";

describe.each([
  ["typed-nil-error", "errors.txtar"],
  ["typed-nil-compared", "compared.txtar"],
])("%s", (rule, archive) => {
  const snippets = readSnippets(archive);
  let reviewed: Record<string, Reviewed>;
  beforeAll(async () => {
    reviewed = await reviewSnippets(snippets);
  }, 300_000);
  const reported = () => Object.entries(reviewed).filter(([, { findings }]) => findings.length > 0);

  test.each(Object.keys(snippets))("%s", (name) => {
    const lines = snippets[name]["p.go"].split("\n");
    const marked = lines.flatMap((line, index) => (line.endsWith("//!") ? [{ rule, line: index + 1 }] : []));
    expect(reviewed[name].findings.map(({ rule, line }) => ({ rule, line }))).toEqual(marked);
    expect(marked.length === 0).toBe(name.startsWith("ok: "));
  });

  test("the first fixes leave nothing to report", async () => {
    const again = await reviewSnippets(
      Object.fromEntries(reported().map(([name, { fixedFiles }]) => [name, fixedFiles])),
    );
    expect(Object.keys(again).filter((name) => again[name].findings.length > 0)).toEqual([]);
  });

  test("the fixed code is as gofmt would write it", () => {
    const functions = reported().map(([, { fixedFiles }]) =>
      fixedFiles["p.go"].replace(/^(package|import) .*\n+/gm, ""),
    );
    const file = ["package p\n", ...functions].join("\n").replace(/ +\/\/!$/gm, "");
    expect(execFileSync("gofmt", { input: file, encoding: "utf8" })).toBe(file);
  });
});

function readSnippets(archive: string): Record<string, Record<string, string>> {
  const text = fs.readFileSync(path.join(PACKAGE_ROOT, "test/rules/typed-nil", archive), "utf8");
  const sections = text.matchAll(/^-- (.+) --\n((?:(?!-- ).*\n)*)/gm);
  return Object.fromEntries([...sections].map(([, name, declarations]) => [name, asPackage(declarations)]));
}
