import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { CLEAN, NEEDS_SAFE_FIX, OFFLINE, places, start } from "./cli/run-cli.ts";
import { LocalGitHub } from "./local-github/index.ts";
import { gitIn, GO_MOD, writeFiles } from "./support/scratch.ts";

const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-package-")));
const installed = `${dir}/package`;
const run = (program, args, cwd) =>
  execFileSync(program, args, { cwd, env: { ...process.env, ...OFFLINE }, encoding: "utf8", stdio: "pipe" }).trim();
let packed;

// What npm does for a git URL: pack a fresh copy, which builds it, and give the tarball only its runtime dependencies.
beforeAll(() => {
  const sources = gitIn(".", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    .split("\0")
    .filter(fs.existsSync);
  for (const file of sources) fs.cpSync(file, `${dir}/clone/${file}`);
  const tarball = run("npm", ["pack", "--silent", "--pack-destination", dir], `${dir}/clone`);
  fs.rmSync(`${dir}/clone`, { recursive: true });
  packed = run("tar", ["-xvzf", tarball], dir)
    .replace(/^package\//gm, "")
    .split("\n");
  fs.copyFileSync("package-lock.json", `${installed}/package-lock.json`);
  run("npm", ["ci", "--omit=dev", "--ignore-scripts"], installed);
});
afterAll(() => fs.rmSync(dir, { recursive: true, force: true }));

/** A mount, since file modes do not stop root. */
function fromReadOnlyInstall(args, cwd, env = {}) {
  const mounts = ["--die-with-parent", "--dev-bind", "/", "/", "--ro-bind", installed, installed];
  return start("bwrap", [...mounts, `${installed}/dist/cli.js`, ...args], {
    cwd,
    env: { ...env, ...OFFLINE, TYPEMEND_DATA: `${dir}/data` },
  });
}

test("the tarball holds only what runs", () => {
  const needed =
    /^(package\.json|README\.md|LICENSE|app\.yml|scripts\/typemend\.js|dist\/[\w-]+\.js|dist\/checker\/.+)$/;
  expect(packed.filter((file) => !needed.test(file) || file.endsWith("_test.go"))).toEqual([]);
});

test("`typemend review` compiles its checker and works", async () => {
  writeFiles(`${dir}/module`, { "go.mod": GO_MOD, "widen.go": NEEDS_SAFE_FIX });
  const result = await fromReadOnlyInstall(["review", "--all", "--format=json"], `${dir}/module`).ended;
  expect(result).toMatchObject({ status: 1, stderr: "" });
  expect(places(result)).toEqual(["widen.go:4"]);
});

test("`typemend serve` reviews a pull request", async () => {
  const github = await LocalGitHub.start();
  const env = {
    ...github.env,
    HOST: "127.0.0.1",
    PORT: "0",
    TYPEMEND_SANDBOX: "off",
    GOCACHE: run("go", ["env", "GOCACHE"]),
  };
  const { child, ended } = fromReadOnlyInstall(["serve"], dir, env);
  try {
    let log = "";
    child.stdout.on("data", (chunk) => (log += chunk));
    const port = await github.until(() => /"port":(\d+)/.exec(log)?.[1]);
    github.webhooks.url = `http://127.0.0.1:${port}/api/github/webhooks`;
    const repository = github.createRepository("acme/shop", { "go.mod": GO_MOD, "p.go": CLEAN });
    const pull = await repository.openPullRequest({ "widen.go": NEEDS_SAFE_FIX });
    expect((await pull.checked()).conclusion).toBe("failure");
    expect(pull.suggestions).toHaveLength(1);
  } finally {
    child.kill();
    await ended;
    await github.stop();
  }
});
