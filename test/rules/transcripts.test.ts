import { expect, test } from "@jest/globals";
import { grantsSafe } from "../support/snippets/transcript.ts";

const transcript = (fix: string, code = "int64(n)") => `-\treturn n\n> ${fix}\n+\treturn ${code}\n`;
const [SAFE, CHECK] = ["safe: Convert `n`", "check: Convert `n`. It wraps around."];

test.each([
  ["`check` becomes `safe`", transcript(CHECK), transcript(SAFE), true],
  ["a new snippet has a `safe` fix", "\treturn n\n", transcript(SAFE), true],
  ["a `safe` fix writes other code", transcript(SAFE), transcript(SAFE, "int64(n + 1)"), true],
  ["one of two like fixes becomes `safe`", transcript(SAFE) + transcript(CHECK), transcript(SAFE).repeat(2), true],
  ["`safe` becomes `check`", transcript(SAFE), transcript(CHECK), false],
  ["a `safe` fix stays", transcript(SAFE), transcript(SAFE), false],
])("whether an update must be asked for when %s", (_, old, updated, mustAsk) => {
  expect(grantsSafe(old, updated)).toBe(mustAsk);
});
