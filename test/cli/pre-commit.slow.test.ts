// The shipped hook, run by the real pre-commit.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { commitFiles, gitIn, GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";
import { toolFolder } from "../support/services.ts";
import { CLEAN, NEEDS_SAFE_FIX, start } from "./run-cli.ts";

const tools = toolFolder("pre-commit");

/** Gives `work` a repository with these files, and a way to run `pre-commit run` there. */
function withHook(files, work) {
  return inScratch(async (dir) => {
    const [hooks, root] = [`${dir}/hooks`, `${dir}/work`];
    const rev = commitFiles(hooks, { ".pre-commit-hooks.yaml": fs.readFileSync(".pre-commit-hooks.yaml") });
    fs.symlinkSync(path.resolve("scripts/typemend.js"), `${dir}/typemend`);
    const config = JSON.stringify({ repos: [{ repo: hooks, rev, hooks: [{ id: "typemend-system" }] }] });
    commitFiles(root, { "go.mod": GO_MOD, ".pre-commit-config.yaml": config, ...files });
    const env = {
      PATH: `${dir}${path.delimiter}${process.env.PATH}`,
      PYTHONPATH: tools,
      PRE_COMMIT_HOME: `${dir}/home`,
    };
    await work(root, (...args) => start("python3", ["-m", "pre_commit", "run", ...args], { cwd: root, env }).ended);
  });
}

const failsOn = (place) => ({ status: 1, stdout: expect.stringContaining(`--> ${place}`) });

(tools ? describe : describe.skip)("the hook", () => {
  test("stops a commit that only deletes a file", () =>
    withHook({ "one.go": CLEAN, "two.go": "package p\n\nconst Two = One + 1\n" }, async (root, run) => {
      gitIn(root, "rm", "-q", "one.go");
      expect(await run()).toMatchObject(failsOn("two.go:3"));
    }));

  test("lets a commit pass an old mistake, which `--all-files`, `--files` and a range of commits show", () =>
    withHook({ "clean/p.go": CLEAN }, async (root, run) => {
      commitFiles(root, { "old/p.go": NEEDS_SAFE_FIX });
      expect(await run()).toMatchObject({ status: 0 });
      writeFiles(root, { "old/q.go": CLEAN });
      gitIn(root, "add", ".");
      expect(await run()).toMatchObject({ status: 0 });

      expect(await run("--all-files")).toMatchObject(failsOn("old/p.go:4"));
      expect(await run("--files", "old/p.go")).toMatchObject(failsOn("old/p.go:4"));
      expect(await run("--files", "clean/p.go")).toMatchObject({ status: 0 });
      expect(await run("--from-ref", "HEAD~", "--to-ref", "HEAD")).toMatchObject(failsOn("old/p.go:4"));
    }));
});
