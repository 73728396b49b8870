// A quick run of `npm run bench:safety`: one program of each scenario, run after its `safe` fixes.
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { generate, SCENARIO_COUNT } from "./bench/safety/generate.ts";
import { judge } from "./bench/safety/judge.ts";
import { describe } from "./bench/safety/print.ts";
import { commandReviewer } from "./bench/safety/review.ts";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));

test("no `safe` fix changes what a generated program prints", async () => {
  // Building the standard library for 386 would take longer than all the rest.
  const programs = generate(1, SCENARIO_COUNT).filter(({ targets }) => !targets.includes("386"));
  const outcomes = await judge(programs, commandReviewer([process.execPath, CLI]));

  const failed = outcomes.filter(({ verdict }) => ["wrong", "faulty", "not reviewed"].includes(verdict));
  expect(failed.map(describe).join("\n")).toBe("");

  // Marking every fix `check` would pass the test above.
  const compared = outcomes.filter(({ verdict }) => verdict === "same");
  expect(compared.length).toBeGreaterThanOrEqual(20);
  expect(compared.map(({ program }) => program.kind)).toEqual(
    expect.arrayContaining(["rename", "move", "accessors", "numbers", "pointers", "composites"]),
  );
});
