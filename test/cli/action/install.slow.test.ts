import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { LocalGitHub } from "../../local-github/index.ts";
import { GO_MOD, inScratch } from "../../support/scratch.ts";
import { CLEAN, NEEDS_SAFE_FIX, OFFLINE } from "../run-cli.ts";
import { type Cache, runSteps } from "./run-steps.ts";

test("the first run installs and caches typemend with its checker, though its review fails, and the next reuses both", () =>
  inScratch(async (store) => {
    const cache: Cache = {
      save: (key, folder) => fs.cpSync(folder, `${store}/${key}`, { recursive: true, verbatimSymlinks: true }),
      restore(key, folder) {
        if (fs.existsSync(`${store}/${key}`)) fs.symlinkSync(`${store}/${key}`, folder);
        return fs.existsSync(folder);
      },
    };
    const github = await LocalGitHub.start();
    try {
      const repository = github.createRepository("acme/shop", { "go.mod": GO_MOD, "p.go": CLEAN });
      const pull = await repository.openPullRequest({ "widen.go": NEEDS_SAFE_FIX });
      const run = () =>
        runSteps({
          repository,
          token: github.app.workflowToken(),
          event: { pull_request: pull.json() },
          cache,
          env: OFFLINE,
        });

      expect(await run()).toMatchObject({ status: 1, log: expect.stringContaining("Posted a review with 1 finding") });
      const [key] = fs.readdirSync(store);
      const checkers = fs.readdirSync(`${store}/${key}/data/checker`);
      expect(checkers).toHaveLength(1);
      expect(fs.existsSync(`${store}/${key}/app/node_modules/jest`)).toBe(false);

      await pull.commitSuggestions();
      const second = await run();
      expect(second).toMatchObject({ status: 0, outputs: { conclusion: "success" } });
      expect(second.ran).not.toContain("Install typemend");
      expect(fs.readdirSync(`${store}/${key}/data/checker`)).toEqual(checkers);
    } finally {
      await github.stop();
    }
  }));
