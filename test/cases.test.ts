import { execFileSync, spawnSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { parseCase, readCases, reviewCases } from "./support/cases.ts";

describe("the cases", () => {
  const cases = readCases();
  let reviewed: Awaited<ReturnType<typeof reviewCases>>;

  beforeAll(async () => {
    reviewed = await reviewCases(cases);
  });

  test.each(cases)("$name is reported on its marks, and only there", (sample) => {
    const { findings } = reviewed.get(sample);
    const marksAt = ({ path, line }) => sample.marks.filter((mark) => mark.path === path && mark.line === line);
    const said = findings.map(({ message, explanation = "" }) => `${message} ${explanation}`.toLowerCase()).join(" ");

    expect(findings.filter((finding) => marksAt(finding).length === 0)).toEqual([]);
    expect(new Set(findings.flatMap(marksAt).map(({ id }) => id))).toEqual(new Set(sample.marks.map(({ id }) => id)));
    expect(findings.filter(({ fixes }) => sample.expect === "fix" && fixes.length === 0)).toEqual([]);
    expect(sample.says.filter((words) => !said.includes(words.toLowerCase()))).toEqual([]);
  });

  test("every repaired file is as gofmt would write it", () => {
    const wasFormatted = (text: string) => spawnSync("gofmt", { input: text, encoding: "utf8" }).stdout === text;
    const repaired = cases.flatMap((sample) =>
      Object.entries(reviewed.get(sample).repaired)
        .filter(([name, text]) => text !== sample.head[name] && wasFormatted(sample.head[name]))
        .map(([, text]) => text),
    );

    expect(repaired.length).toBeGreaterThan(0);
    expect(repaired).toEqual(repaired.map((input) => execFileSync("gofmt", { input, encoding: "utf8" })));
  });
});

test.each([
  ["an unknown expectation", "expect: fixed\n-- a.go --\nx //@1\n-- proof/a_test.go --\n", /expect/],
  ["an unknown field", "expect: fix\nsay: word\n-- a.go --\nx //@1\n-- proof/a_test.go --\n", /say/],
  ["no proof", "expect: fix\n-- a.go --\nx //@1\n", /no proof/],
  ["no mark", "expect: fix\n-- a.go --\nx\n-- proof/a_test.go --\n", /marks/],
])("a case with %s is refused", (_, archive, cause) => {
  expect(() => parseCase("sample", archive)).toThrow(cause);
});
