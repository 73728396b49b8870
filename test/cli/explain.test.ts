import { expect, test } from "@jest/globals";
import { explain } from "../../src/cli/explain.ts";
import { lookOf } from "../../src/cli/terminal/look.ts";
import { RULES } from "../../src/rules/index.ts";

const PIPE = lookOf({}, undefined, {});
const listed = (text) => text.match(/(?<=^- )[\w-]+/gm).sort();

test.each(RULES.map((rule) => [rule.name, rule]))("%s is explained with both its examples", (name, { doc }) => {
  const page = explain(name.toUpperCase(), PIPE);
  for (const part of Object.values(doc)) expect(page).toContain(part.trim());
});

test("without a name all rules are listed, and with a family's name its own", () => {
  const names = (rules) => rules.map(({ name }) => name).sort();
  expect(listed(explain(undefined, PIPE))).toEqual(names(RULES));
  expect(listed(explain("mismatch", PIPE))).toEqual(names(RULES.filter(({ family }) => family === "mismatch")));
});

test("a terminal gets wrapped prose and indented code in place of Markdown", () => {
  const page = explain("compile-error", lookOf({ isTTY: true, columns: 60 }, undefined, { NO_COLOR: "1" }));
  expect(page).toContain("\nWrong\n\n    package example\n");
  expect(page).not.toMatch(/^(#|```|.{61})/m);
});
