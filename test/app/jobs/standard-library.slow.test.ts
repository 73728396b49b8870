import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { inScratch, writeFiles } from "../../support/scratch.ts";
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

  const { stdout } = await inScratch((cwd) => {
    writeFiles(cwd, Object.fromEntries(Object.keys(main).map((file) => [file, pull.read(file)])));
    return promisify(execFile)("go", ["test", "./..."], { cwd });
  });
  expect(stdout.match(/^ok/gm)).toHaveLength(3);
});
