import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { RULES } from "../../src/rules/index.ts";
import { reviewFiles, reviewSnippets } from "../support/review.ts";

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
  const snippets = Object.entries(examples)
    .filter(([name]) => !isAboutChange(name))
    .map(([name, text]) => [name, { "example/example.go": text.replace("/m/example", "/m/~/example") }]);
  reviewed = await reviewSnippets(Object.fromEntries(snippets), { settings: { rules } });
  Object.assign(reviewed, await reviewChanges());
});

function docOf(example) {
  return RULES.find(({ name }) => example.startsWith(`${name} `)).doc;
}

function isAboutChange(example) {
  return docOf(example).before !== undefined;
}

/** The examples that need a base, as one pull request. */
async function reviewChanges() {
  const names = Object.keys(examples).filter(isAboutChange);
  const laidOut = (textOf) =>
    Object.fromEntries(
      names.map((name, index) => [`s${index}/example.go`, textOf(name).replace("/m/example", `/m/s${index}`)]),
    );
  const base = laidOut((name) => docOf(name).before);
  const head = laidOut((name) => examples[name]);
  // The example of a moved package imports this one.
  for (const index of names.flatMap((name, at) => (name.startsWith("moved-package") ? [at] : []))) {
    const table = "package table\n\nconst Width = 80\n";
    base[`s${index}/table/table.go`] = head[`s${index}/text/table/table.go`] = table;
    head[`s${index}/table/table.go`] = null;
  }
  const { findings } = await reviewFiles(head, { base });
  return Object.fromEntries(
    names.map((name, index) => [name, { findings: findings.filter(({ path }) => path.startsWith(`s${index}/`)) }]),
  );
}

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
