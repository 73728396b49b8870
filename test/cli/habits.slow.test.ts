import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { commitFiles, gitIn, GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";
import { AFTER_SAFE_FIX, CLEAN, CLI, NEEDS_CHECKED_FIX, NEEDS_SAFE_FIX, places, start, typemend } from "./run-cli.ts";

const read = (file) => fs.readFileSync(file, "utf8");

test("folders, files and import paths are taken together, and whole if no change reaches them", () =>
  inScratch(async (dir) => {
    const broken = ["a/p.go", "a/deep/p.go", "b/p.go", "c/p.go", "c/deep/p.go", "d/p.go"];
    const files = Object.fromEntries(broken.map((name) => [name, NEEDS_SAFE_FIX]));
    commitFiles(dir, { "go.mod": GO_MOD, "b/other.go": NEEDS_CHECKED_FIX, ...files });

    const named = await typemend("-json -no-build ./a/... b/p.go example.com/m/c", dir);
    expect(places(named)).toEqual(["a/deep/p.go:4", "a/p.go:4", "b/p.go:4", "c/p.go:4"]);
    expect((await typemend(`-C ${dir}/c ./...`)).stdout).toContain(
      "No change since `main` reaches these packages, so they were reviewed whole.\nFound 2 errors in `c`.",
    );
    expect(await typemend("example.com/m/a/depp", dir)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("The nearest is `example.com/m/a/deep`"),
    });
  }));

test("with no other branch, the uncommitted work is reviewed, or else everything", () =>
  inScratch(async (dir) => {
    commitFiles(dir, { "go.mod": GO_MOD, "old/p.go": NEEDS_SAFE_FIX });
    gitIn(dir, "branch", "-m", "dev");
    expect((await typemend("--no-build", dir)).stdout).toMatch(/old\/p\.go:4.*so everything was reviewed/s);
    writeFiles(dir, { "new/p.go": CLEAN });
    expect((await typemend("--no-build", dir)).stdout).toMatch(/^There is no other branch.*\nNo findings/);
  }));

test("--tags, --platform and --config add to what is checked", () =>
  inScratch(async (dir) => {
    writeFiles(dir, {
      "go.mod": GO_MOD,
      "size.go": "package p\n\nvar Size int = 1 << 40\n",
      "wide.go": "//go:build !slim\n\npackage p\n\nconst Wide = 1\n",
      "use.go": "package p\n\nconst Used = Wide\n",
      "other.yml": "platforms: [linux/arm]\n",
    });
    const lines = async (flags) => (await typemend(`-no-build -format=line ${flags}`, dir)).stdout;
    expect(await typemend("-quiet", dir)).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(await lines("-tags slim")).toMatch(/^use\.go:3:14: .*Wide.* \([\w-]+\)\n$/);
    expect(await lines("--platform linux/386")).toMatch(/^size\.go:3:.*only on linux\/386/);
    expect(await lines("--config other.yml")).toMatch(/^size\.go:3:.*only on linux\/arm /);
  }));

test("--staged reviews the index, with the ignored files and the neighbours that it builds with", () =>
  inScratch(async (dir) => {
    const repo = `${dir}/repo`;
    writeFiles(dir, { "lib/go.mod": "module lib.test\n\ngo 1.26\n", "lib/p.go": CLEAN });
    commitFiles(repo, {
      "go.mod": `${GO_MOD}\nrequire lib.test v0.0.0\n\nreplace lib.test => ../lib\n`,
      ".gitignore": "*.gen.go\n/site\n",
      "two.gen.go": "package p\n\nconst Two = 2\n",
      "site/index.html": "",
    });
    const user = 'package p\n\nimport (\n\t"embed"\n\tlib "lib.test"\n)\n\n//go:embed site\nvar Site embed.FS\n\n';
    writeFiles(repo, { "p.go": NEEDS_SAFE_FIX, "user.go": `${user}const Sum = lib.One + Two\n` });
    gitIn(repo, "add", "-A");
    writeFiles(repo, { "p.go": AFTER_SAFE_FIX, "untracked.go": NEEDS_CHECKED_FIX });
    const before = gitIn(repo, "status", "--porcelain");

    const staged = await typemend("--staged --json --no-build", repo);
    expect([staged.status, places(staged)]).toEqual([1, ["p.go:4"]]);
    expect((await typemend("--staged --fix", repo)).stderr).toContain("`p.go` is not as it is staged");
    expect(gitIn(repo, "status", "--porcelain")).toBe(before);
    expect(read(`${dir}/lib/p.go`)).toBe(CLEAN);
  }));

test("--staged --fix repairs the files, and fails until the repair is staged", () =>
  inScratch(async (dir) => {
    commitFiles(dir, { "go.mod": GO_MOD });
    writeFiles(dir, { "p.go": NEEDS_SAFE_FIX });
    gitIn(dir, "add", "-A");
    writeFiles(dir, { "untracked.go": NEEDS_CHECKED_FIX });
    expect(await typemend("--staged --fix --no-build", dir)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("`git add` them"),
    });
    expect(read(`${dir}/p.go`)).toBe(AFTER_SAFE_FIX);
  }));

test("a file in no module is checked by itself, and repaired", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "p.go": NEEDS_SAFE_FIX, "other.go": "package other\n" });
    expect(await typemend("-fix p.go", dir)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^fixed: p\.go:4/),
    });
    expect([read(`${dir}/p.go`), fs.readdirSync(dir)]).toEqual([AFTER_SAFE_FIX, ["other.go", "p.go"]]);
  }));

test("the shipped hook stops a commit of a mistake, also one that `git commit -a` stages", () =>
  inScratch(async (dir) => {
    commitFiles(dir, { "go.mod": GO_MOD, "p.go": CLEAN });
    const [, flags] = /entry: typemend (.*)/.exec(read(".pre-commit-hooks.yaml"));
    writeFiles(dir, { ".git/hooks/pre-commit": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" ${flags}\n` });
    fs.chmodSync(`${dir}/.git/hooks/pre-commit`, 0o755);
    const commit = () =>
      start("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", "commit", "-qam", "x"], { cwd: dir }).ended;

    writeFiles(dir, { "p.go": NEEDS_SAFE_FIX });
    expect(await commit()).toMatchObject({ status: 1, stderr: expect.stringContaining("--> p.go:4:9") });
    writeFiles(dir, { "p.go": AFTER_SAFE_FIX });
    expect(await commit()).toEqual({ status: 0, stdout: "", stderr: "" });
  }));

test.each(["in git", "outside git"])("--diff prints a patch that does what --fix would, %s", (where) =>
  inScratch(async (dir) => {
    const saved = (text) => `\ufeff${text.trimEnd().replaceAll("\n", "\r\n")}`;
    if (where === "in git") commitFiles(dir, { "go.mod": GO_MOD });
    writeFiles(dir, { "go.mod": GO_MOD, "a/p q.go": saved(NEEDS_SAFE_FIX), "check.go": NEEDS_CHECKED_FIX });

    const { status, stdout, stderr } = await typemend("-fix -diff", dir);

    expect([status, stderr]).toEqual([1, expect.stringMatching(/would apply 1 fix .* leave 1 error.*--unsafe/s)]);
    expect(read(`${dir}/a/p q.go`)).toBe(saved(NEEDS_SAFE_FIX));
    execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: dir, input: stdout });
    expect([read(`${dir}/a/p q.go`), read(`${dir}/check.go`)]).toEqual([saved(AFTER_SAFE_FIX), NEEDS_CHECKED_FIX]);
  }),
);

test("past its time limit, the review says so and exits with 2", () =>
  inScratch(async (dir) => {
    // Go waits forever to read an overlay that is a pipe with no writer.
    writeFiles(dir, { "m/go.mod": GO_MOD, "m/p.go": CLEAN });
    execFileSync("mkfifo", [`${dir}/overlay`]);
    const { status, stdout, stderr } = await typemend("-timeout 2s", `${dir}/m`, {
      GOFLAGS: `-overlay=${dir}/overlay`,
    });
    expect([status, stdout + stderr]).toEqual([2, expect.stringMatching(/time limit of 2 s.*`--timeout`/)]);
  }));
