import { execFileSync } from "node:child_process";
import { beforeAll, expect, test } from "@jest/globals";
import { readCases, reviewCases } from "./support/cases.ts";

const cases = readCases();
let reviewed: Awaited<ReturnType<typeof reviewCases>>;

beforeAll(async () => {
  reviewed = await reviewCases(cases);
});

test.each(cases)("$name is reported on its marks, and only there", (sample) => {
  const findings = reviewed.findingsOf(sample);
  const marksAt = ({ path, line }) => sample.marks.filter((mark) => mark.path === path && mark.line === line);

  expect(findings.filter((finding) => marksAt(finding).length === 0)).toEqual([]);
  expect(new Set(findings.flatMap(marksAt).map(({ id }) => id))).toEqual(new Set(sample.marks.map(({ id }) => id)));
  expect(findings.filter(({ fixes }) => sample.expect === "fix" && fixes.length === 0)).toEqual([]);
});

test("every repaired file is as gofmt would write it", () => {
  const gofmt = (text: string) => execFileSync("gofmt", { input: text, encoding: "utf8" });
  const repaired = cases
    .flatMap(({ head }) => Object.entries(head))
    .filter(([name, text]) => reviewed.repaired[name] !== text && gofmt(text) === text)
    .map(([name]) => reviewed.repaired[name]);

  expect(repaired.length).toBeGreaterThan(0);
  expect(repaired).toEqual(repaired.map(gofmt));
});
