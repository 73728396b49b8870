import { spawnSync } from "node:child_process";
import { expect, test } from "@jest/globals";

test("the checker's own Go tests pass", () => {
  const { status, stdout, stderr } = spawnSync("go", ["test", "./..."], { cwd: "src/checker/go", encoding: "utf8" });

  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: expect.stringMatching(/^ok\s/m) });
});
