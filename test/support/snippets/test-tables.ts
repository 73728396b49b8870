import fs from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import type { Reviewed } from "../review.ts";
import { readTables, reviewTable, snippetsOf, transcriptOf, unformattedByFixes } from "./tables.ts";
import { grantsSafe, printTable } from "./transcript.ts";

/** Makes a test of each snippet in a folder of test/rules. A table is reviewed in one run. */
export function testTables(folder: string): void {
  describe.each(readTables(folder))("$name", ({ file, table }) => {
    const { transcripts } = table;
    let reviewed: Record<string, Reviewed>;

    beforeAll(async () => {
      reviewed = await reviewTable(table);
      if (!process.env.TYPEMEND_TEST_UPDATE) return;
      for (const name in transcripts) {
        const updated = transcriptOf(transcripts[name], reviewed[name]);
        // A snippet that is left as it was fails below, and shows the fix that would have become `safe`.
        if (process.env.TYPEMEND_TEST_UPDATE === "safe" || !grantsSafe(transcripts[name], updated))
          transcripts[name] = updated;
      }
      fs.writeFileSync(file, printTable(table));
    });

    test.each(Object.keys(transcripts))("%s", (name) => {
      expect(transcriptOf(transcripts[name], reviewed[name])).toBe(transcripts[name]);
      // The name says so too, so that rewriting a table cannot turn a false alarm or a miss into the expected result.
      expect(reviewed[name].findings.length === 0).toBe(name.startsWith("silent: "));
    });

    test("the fixes leave the code as gofmt would write it", async () => {
      expect(await unformattedByFixes(snippetsOf(table), reviewed)).toEqual([]);
    });
  });
}
