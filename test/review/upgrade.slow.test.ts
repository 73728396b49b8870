// An upgrade as the App meets it: both versions come from a module proxy, and the review runs in the sandbox.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import { startReview } from "../../src/review/review.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { buildHost, folderWith, runnerOn } from "../runner/support.ts";
import { publish } from "../support/module-proxy.ts";
import { firstEdits, withEdits } from "../support/review.ts";
import { isAvailable } from "../support/services.ts";

const MODULE = "public.test/oar";
const proxy = folderWith();
const OPERATOR = { GOPROXY: `file://${proxy}`, GOSUMDB: "off" };
const APP = `package app\r\n\r\nimport "${MODULE}"\r\n\r\nvar Speed = oar.Row(2)\r\n`;

/** Publishes a version, and gives the module files of a program that requires it. */
function requiring(version: string, source: string) {
  publish(proxy, MODULE, version, { "oar.go": `package oar\n\n${source}\n` });
  const goMod = `module app\n\ngo 1.26\n\nrequire ${MODULE} ${version}\n`;
  const cwd = folderWith({ "go.mod": goMod, "app.go": APP });
  const env = { ...process.env, ...OPERATOR, GOMODCACHE: folderWith(), GOFLAGS: "-modcacherw" };
  execFileSync("go", ["mod", "tidy"], { cwd, env, stdio: "pipe" });
  return { "go.mod": goMod, "go.sum": fs.readFileSync(path.join(cwd, "go.sum"), "utf8") };
}

let github: LocalGitHub;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterAll(() => github.stop());

(isAvailable("bubblewrap") ? test : test.skip)(
  "the old version of a dependency is fetched and read in the sandbox",
  async () => {
    const old = requiring("v1.0.0", "// Deprecated: use Pull.\nfunc Row(n int) int { return n * 7 }");
    const repository = github.createRepository("acme/boat", { ...old, "app.go": APP });
    const base = repository.tip();
    const head = repository.commit(requiring("v1.1.0", "func Pull(n int) int { return n * 7 }"));
    const runner = await runnerOn(await buildHost(true, OPERATOR), repository, { head, base });
    try {
      const { report } = await startReview({ runner, base, settings: DEFAULT_SETTINGS });
      expect(report).toMatchObject({
        problems: [],
        findings: [
          {
            rule: "renamed",
            cause: { path: "go.mod", line: 5, side: "head" },
            change: {
              name: "oar.Row",
              was: "func Row(n int) int",
              now: "func Pull(n int) int",
              deprecation: "Deprecated: use Pull.",
            },
            fixes: [{ safety: "safe" }],
          },
        ],
      });
      expect(withEdits(firstEdits(report.findings), () => Buffer.from(APP))).toEqual({
        "app.go": APP.replace("Row", "Pull"),
      });
    } finally {
      await runner.close();
    }
  },
);
