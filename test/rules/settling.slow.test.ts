import { expect, test } from "@jest/globals";
import { readTables, reviewTable } from "../support/snippets/tables.ts";

test.each(readTables())("in $name, what the first fixes repair is not reported again", async ({ table }) => {
  const repaired = Object.entries(await reviewTable(table))
    .filter(([, { findings }]) => findings.length > 0 && findings.every(({ fixes }) => fixes.length > 0))
    .map(([name, { fixedFiles }]) => [name, fixedFiles]);
  const again = await reviewTable(table, Object.fromEntries(repaired));

  expect(Object.keys(again).filter((name) => again[name].findings.length > 0)).toEqual([]);
});
