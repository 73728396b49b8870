import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { standardLibrary } from "./standard-library.ts";
import { useWorld } from "./world.ts";

const world = useWorld();

test("three mistakes in the standard library get three suggestions, after which its own tests pass", async () => {
  const { main, change } = standardLibrary();
  const pull = await world.github.createRepository("acme/std", main).openPullRequest(change);
  expect(await pull.checked()).toMatchObject({ conclusion: "failure", output: { title: "1 error and 2 warnings" } });
  expect(pull.comments).toHaveLength(3);
  expect(pull.suggestions).toHaveLength(3);

  await pull.commitSuggestions();
  expect(await pull.checked()).toMatchObject({ conclusion: "success" });

  const cwd = path.join(world.github.dir, "repaired");
  for (const file of Object.keys(main)) {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(cwd, file), pull.read(file));
  }
  const { stdout } = await promisify(execFile)("go", ["test", "./..."], { cwd });
  expect(stdout.match(/^ok/gm)).toHaveLength(3);
});
