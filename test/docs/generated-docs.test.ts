import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { generatedDocs, RULE_PAGES } from "../../scripts/generated-docs.ts";

test("the rule pages and the settings schema are current (if not, run `npm run docs:rules`)", async () => {
  const wanted = await generatedDocs();
  const paths = new Set([...wanted.keys(), ...fs.readdirSync(RULE_PAGES).map((name) => `${RULE_PAGES}/${name}`)]);
  const isCurrent = (path) => fs.existsSync(path) && fs.readFileSync(path, "utf8") === wanted.get(path);
  expect([...paths].filter((path) => !isCurrent(path))).toEqual([]);
});
