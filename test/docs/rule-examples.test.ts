import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { RULES } from "../../src/rules/index.ts";
import { reviewSnippets } from "../support/review.ts";

const examples = Object.fromEntries(
  RULES.flatMap(({ name, doc }) => [
    [`${name} wrong`, doc.wrong],
    [`${name} right`, doc.right],
  ]),
);
let reviewed;

beforeAll(async () => {
  const rules = Object.fromEntries(RULES.map(({ name }) => [name, true]));
  // Every example is package `example.com/m/example` to itself.
  const snippets = Object.entries(examples).map(([name, text]) => [
    name,
    { "example/example.go": text.replace("/m/example", "/m/~/example") },
  ]);
  reviewed = await reviewSnippets(Object.fromEntries(snippets), { settings: { rules } });
});

/** A rule that is off by default counts only on its own page. */
function rulesFoundIn(name, example) {
  const counted = RULES.filter((rule) => !rule.offByDefault || rule.name === name).map((rule) => rule.name);
  return counted.filter((rule) => reviewed[`${name} ${example}`].findings.some((finding) => finding.rule === rule));
}

describe.each(RULES.map(({ name }) => name))("the page of %s", (name) => {
  test("has a wrong example that this rule alone reports", () => {
    expect(rulesFoundIn(name, "wrong")).toEqual([name]);
  });

  test("has a right example that no rule reports", () => {
    expect(rulesFoundIn(name, "right")).toEqual([]);
  });

  test("has examples as gofmt writes them", () => {
    for (const input of [examples[`${name} wrong`], examples[`${name} right`]]) {
      expect(execFileSync("gofmt", { input, encoding: "utf8" }).trim()).toBe(input.trim());
    }
  });
});
