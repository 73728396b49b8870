import { execFileSync } from "node:child_process";
import { beforeAll, expect, test } from "@jest/globals";
import { reviewSnippets, type Reviewed } from "./review.ts";

const CHANGE = /«([^→]*)→([^»]*)»/g;

export interface RepairTable {
  /** Go in which `«wrong→right»` marks what the first fixes change. They are all `safe`. */
  safe?: Record<string, string>;
  /** The same, where a first fix has a consequence. */
  check?: Record<string, string>;
  /** Go that gets no fix, and words that the explanation has. */
  explained?: Record<string, [source: string, words: string]>;
  goVersion?: string;
}

/** Declares a test for each snippet. All are reviewed together, and every finding must come from one of the rules. */
export function testRepairs(rules: string[], { safe = {}, check = {}, explained = {}, goVersion }: RepairTable): void {
  const repairs = Object.entries({ ...safe, ...check });
  const side = (source: string, which: string) => source.replace(CHANGE, which).replace(/^\n/, "");
  const sources = [...repairs, ...Object.entries(explained).map(([name, [source]]) => [name, source])];
  let reviewed: Record<string, Reviewed>;

  beforeAll(async () => {
    reviewed = await reviewSnippets(Object.fromEntries(sources.map(([name, source]) => [name, side(source, "$1")])), {
      goVersion,
    });
  });

  const findingsOf = (name: string) => {
    const { findings } = reviewed[name];
    expect(findings.length).toBeGreaterThan(0);
    expect(
      findings.filter(({ rule }) => !rules.includes(rule)).map(({ rule, message }) => `${rule}: ${message}`),
    ).toEqual([]);
    return findings;
  };

  for (const [name, source] of repairs) {
    test(name, () => {
      const { fixed } = reviewed[name];
      expect(fixed).toBe(side(source, "$2"));
      expect(findingsOf(name).every(({ fixes }) => fixes[0].safety === "safe")).toBe(name in safe);
      expect(execFileSync("gofmt", { input: fixed, encoding: "utf8" })).toBe(fixed);
    });
  }
  for (const [name, [, words]] of Object.entries(explained)) {
    test(`explains ${name}`, () => {
      expect(findingsOf(name).flatMap(({ fixes }) => fixes.map(({ title }) => title))).toEqual([]);
      expect(findingsOf(name)[0].explanation).toContain(words);
    });
  }
}
