import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { commitFiles, gitIn, GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";
import {
  AFTER_SAFE_FIX,
  CLEAN,
  CLI,
  HAS_WARNING,
  NEEDS_CHECKED_FIX,
  NEEDS_SAFE_FIX,
  places,
  start,
  typemend,
} from "./run-cli.ts";

test("committed, uncommitted and untracked work is reviewed, from any folder of a worktree", () =>
  inScratch(async (dir) => {
    fs.mkdirSync(`${dir}/repo`);
    commitFiles(`${dir}/repo`, { "go.mod": GO_MOD, "edited/p.go": CLEAN, "old/p.go": NEEDS_SAFE_FIX });
    gitIn(`${dir}/repo`, "worktree", "add", "-q", "-b", "change", "../tree");
    commitFiles(`${dir}/tree`, { "committed/p.go": NEEDS_SAFE_FIX });
    writeFiles(`${dir}/tree`, { "edited/p.go": NEEDS_SAFE_FIX, "untracked/p.go": NEEDS_SAFE_FIX });

    const all = await typemend("review --format json --no-build", `${dir}/tree/edited`);
    expect(all).toMatchObject({ status: 1, stderr: "" });
    expect(places(all)).toEqual(["committed/p.go:4", "edited/p.go:4", "untracked/p.go:4"]);

    const { stdout } = await typemend("review .", `${dir}/tree/edited`);
    expect(stdout.match(/--> .*:9$/gm)).toEqual(["--> p.go:4:9"]);
    expect(stdout).toContain(
      "Found 1 error in the changes to `edited` since `main`.\nPackages: 1 built with the fixes.",
    );
  }));

test("a checkout with no change points to --all", () =>
  inScratch(async (dir) => {
    commitFiles(dir, { "go.mod": GO_MOD, "p.go": NEEDS_SAFE_FIX });
    expect(await typemend("review", dir)).toEqual({
      status: 0,
      stdout: "No Go package to review in the changes since `main`.\nTo review everything, add `--all`.\n",
      stderr: "",
    });
  }));

test("outside git, the settings apply, and a mistake in them is named", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "go.mod": GO_MOD, "p.go": HAS_WARNING });
    expect((await typemend("review --all --no-build", dir)).status).toBe(1);
    writeFiles(dir, { ".github/typemend.yml": "rules: { receiver: off }\ndraft: true\n" });
    expect(await typemend("review --all --no-build", dir)).toEqual({
      status: 0,
      stdout:
        "settings: `.github/typemend.yml`: `draft` is not a setting. The nearest is `drafts`.\n\n" +
        "No findings in the code.\nPackages: 1 type-checked.\n",
      stderr: "",
    });
  }));

test("what cannot be analysed exits with 2", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "go.mod": "modul broken\n", "p.go": CLEAN });
    const broken = await typemend("review --all --format json", dir);
    expect(broken.status).toBe(2);
    expect(JSON.parse(broken.stdout).problems).toEqual([{ path: "go.mod", message: expect.stringContaining("modul") }]);
    expect(await typemend("review --all", dir, { PATH: dir })).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/`go` is not on the PATH.*go\.dev\/dl/),
    });
  }));

test("--fix applies the safe fixes, keeps line endings and modes, says what is left, and then changes nothing", () =>
  inScratch(async (dir) => {
    const saved = (text) => `\ufeff${text.trimEnd().replaceAll("\n", "\r\n")}`;
    writeFiles(dir, { "go.mod": GO_MOD, "safe.go": saved(NEEDS_SAFE_FIX), "check.go": NEEDS_CHECKED_FIX });
    fs.chmodSync(`${dir}/safe.go`, 0o751);
    const stamps = () => fs.readdirSync(dir).map((name) => [name, fs.statSync(`${dir}/${name}`).ctimeMs]);

    const first = await typemend("review --all --no-build --fix", dir);
    expect(first.status).toBe(1);
    expect(first.stdout).toMatch(/--> check\.go:4.*fixed: safe\.go:4: .*Applied 1 fix\. Left: 1 error\..*--unsafe/s);
    expect(fs.readFileSync(`${dir}/safe.go`, "utf8")).toBe(saved(AFTER_SAFE_FIX));
    expect(fs.statSync(`${dir}/safe.go`).mode & 0o777).toBe(0o751);

    const before = stamps();
    expect((await typemend("review --all --no-build --fix", dir)).stdout).toContain("Applied 0 fixes.");
    expect(stamps()).toEqual(before);

    const unsafe = await typemend("review --all --fix --unsafe --format json", dir);
    expect(unsafe.status).toBe(0);
    expect(JSON.parse(unsafe.stdout)).toMatchObject({
      findings: [],
      fixed: [{ path: "check.go" }],
      packages: [{ status: "built" }],
    });
  }));

test("Ctrl-C ends the tools, removes the scratch folder and exits with 130", () =>
  inScratch(async (dir) => {
    // Go waits forever to read an overlay that is a pipe with no writer.
    writeFiles(dir, { "m/go.mod": GO_MOD, "m/p.go": CLEAN, "tmp/.keep": "" });
    execFileSync("mkfifo", [`${dir}/overlay`]);
    const env = { TMPDIR: `${dir}/tmp`, GOFLAGS: `-overlay=${dir}/overlay` };
    const { child, ended } = start(process.execPath, [CLI, "review", "--all"], { cwd: `${dir}/m`, env });
    const scratchFolders = () => fs.readdirSync(`${dir}/tmp`).filter((name) => name.startsWith("typemend-"));
    while (scratchFolders().length === 0 && child.exitCode === null) await sleep(5);
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: 130, stdout: "", stderr: "" });
    expect(scratchFolders()).toEqual([]);
  }));
