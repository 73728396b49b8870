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
  reviewed = await reviewSnippets(examples, { settings: { rules } });
});

const rulesFoundIn = (example) => [...new Set(reviewed[example].findings.map(({ rule }) => rule))];

describe.each(RULES.map(({ name }) => name))("the page of %s", (name) => {
  test("has a wrong example that this rule alone reports", () => {
    expect(rulesFoundIn(`${name} wrong`)).toEqual([name]);
  });

  test("has a right example that no rule reports", () => {
    expect(rulesFoundIn(`${name} right`)).toEqual([]);
  });

  test("has examples as gofmt writes them", () => {
    for (const input of [examples[`${name} wrong`], examples[`${name} right`]]) {
      expect(execFileSync("gofmt", { input, encoding: "utf8" }).trim()).toBe(input.trim());
    }
  });
});
