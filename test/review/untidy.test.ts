import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import { verdictOf } from "../../src/report/verdict.ts";
import { startReview } from "../../src/review/review.ts";
import { NEEDS_SAFE_FIX, typemend } from "../cli/run-cli.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { buildHost, folderWith, runnerOn } from "../runner/support.ts";
import { publish } from "../support/module-proxy.ts";
import { firstEdits, reviewFiles, withEdits } from "../support/review.ts";
import { commitFiles, gitIn } from "../support/scratch.ts";
import { isAvailable } from "../support/services.ts";

const proxy = folderWith();
const OPERATOR = { GOPROXY: `file://${proxy}`, GOSUMDB: "off" };
const goMod = (name, rest = "", go = "1.26") => `module ${name}\n\ngo ${go}\n${rest}`;
const REPLACE = "\nrequire example.com/m v0.0.0\n\nreplace example.com/m => ../\n";
const SOURCES = {
  "m.go": 'package m\n\nimport "public.test/oar"\n\nvar Speed = oar.Row()\n',
  "demo/demo.go": 'package demo\n\nimport "example.com/m"\n\nvar Speed = m.Speed\n',
};
const saved = { ...process.env };
let before, after;

/** The module files of a library that requires this version, and of a second module that uses it, as Go tidies them. */
function tidyAt(version) {
  const root = folderWith({
    ...SOURCES,
    "go.mod": goMod("example.com/m", `\nrequire public.test/oar ${version}\n`),
    "demo/go.mod": before?.["demo/go.mod"] ?? goMod("example.com/demo", REPLACE),
  });
  const env = { ...process.env, GOMODCACHE: folderWith() };
  for (const cwd of [root, `${root}/demo`]) execFileSync("go", ["mod", "tidy"], { cwd, env, stdio: "pipe" });
  const names = ["go.mod", "go.sum", "demo/go.mod", "demo/go.sum"];
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(`${root}/${name}`, "utf8")]));
}

const bump = () => ({ "go.mod": after["go.mod"], "go.sum": after["go.sum"] });
const tidyDemo = () => ({ "demo/go.mod": after["demo/go.mod"], "demo/go.sum": after["demo/go.sum"] });

beforeAll(() => {
  Object.assign(process.env, OPERATOR, { GOMODCACHE: folderWith(), GOFLAGS: "-modcacherw" });
  const oar = (requirement, source) => ({ "go.mod": goMod("public.test/oar", requirement), "oar.go": source });
  publish(proxy, "public.test/wood", "v1.0.0", { "wood.go": "package wood\n\nconst Weight = 2\n" });
  publish(proxy, "public.test/oar", "v1.0.0", oar("", "package oar\n\nfunc Row() int { return 1 }\n"));
  publish(proxy, "public.test/oar/v2", "v2.0.0", { "oar.go": "package oar\n\nfunc Row() int { return 1 }\n" });
  const wooden = 'package oar\n\nimport "public.test/wood"\n\nfunc Row() int { return wood.Weight }\n';
  publish(proxy, "public.test/oar", "v1.1.0", oar("\nrequire public.test/wood v1.0.0\n", wooden));
  before = tidyAt("v1.0.0");
  after = tidyAt("v1.1.0");
});
afterAll(() => void (process.env = saved));

describe("a bump that leaves a sibling module untidy", () => {
  const FINDING = {
    path: "demo/go.mod",
    message: expect.stringContaining("not tidy"),
    cause: { path: "go.mod", line: 5, side: "head" },
    fixes: [{ safety: "safe" }],
  };

  test("is one finding, whose fix is what `go mod tidy` writes, and the sibling is still built", async () => {
    const report = await reviewFiles(bump(), { base: { ...SOURCES, ...before }, build: true });

    expect(report).toMatchObject({ findings: [FINDING], preexisting: [], problems: [], unanalysed: [] });
    expect(report.fixed).toEqual(tidyDemo());
    expect(report.packages.map(({ status }) => status)).toEqual(["built", expect.stringMatching(/^built/)]);
  });

  test("is repaired by `--fix`, with the files' own line endings, and by nothing else", async () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    const root = folderWith();
    const base = commitFiles(root, { ...SOURCES, ...before, "demo/go.mod": crlf(before["demo/go.mod"]) });
    commitFiles(root, bump());

    expect(await typemend(`--base ${base} --no-build`, root)).toMatchObject({ status: 1 });
    expect(gitIn(root, "status", "--porcelain")).toBe("");
    expect(await typemend(`--base ${base} --no-build --fix`, root)).toMatchObject({ status: 0 });
    expect(fs.readFileSync(`${root}/demo/go.mod`, "utf8")).toBe(crlf(after["demo/go.mod"]));
  });

  (isAvailable("bubblewrap") ? test : test.skip)("gets the same fix in the App's sandbox", async () => {
    const github = await LocalGitHub.start();
    const repository = github.createRepository("acme/boat", { ...SOURCES, ...before });
    const [base, head] = [repository.tip(), repository.commit(bump())];
    const host = await buildHost(true, { ...OPERATOR, GOMODCACHE: undefined, GOFLAGS: undefined });
    const runner = await runnerOn(host, repository, { head, base });
    try {
      const { report } = await startReview({ runner, base, settings: DEFAULT_SETTINGS });
      expect(report).toMatchObject({ findings: [FINDING], problems: [], unanalysed: [] });
      expect(withEdits(firstEdits(report.findings), (name) => Buffer.from(before[name]))).toEqual(tidyDemo());
    } finally {
      await runner.close();
      await github.stop();
    }
  });
});

describe("a module whose `go` line is behind its dependency's", () => {
  const modules = (library, own) => ({
    "go.mod": goMod("example.com/m", "", library),
    "m.go": "package m\n\nvar Speed = 1\n",
    "demo/go.mod": goMod("example.com/demo", REPLACE, own),
    "demo/demo.go": SOURCES["demo/demo.go"],
  });
  const MISTAKE = { "demo/widen.go": NEEDS_SAFE_FIX.replace("package p", "package demo") };

  test("is analysed all the same", async () => {
    const { findings, problems, fixed } = await reviewFiles({ ...modules("1.23.0", "1.23"), ...MISTAKE });

    expect(problems).toEqual([]);
    expect(findings).toMatchObject([
      { path: "demo/go.mod", line: 3, fixes: [{ safety: "safe" }] },
      { path: "demo/widen.go", rule: "number-mismatch" },
    ]);
    expect(fixed["demo/go.mod"]).toBe(goMod("example.com/demo", REPLACE, "1.23.0"));
  });

  test("does not fail a change that found it so", async () => {
    const added = { "demo/more.go": "package demo\n\nvar More = Speed\n" };
    const report = await reviewFiles(added, { base: modules("1.23.0", "1.23"), build: true });

    expect(report).toMatchObject({ findings: [], problems: [], preexisting: [{ path: "demo/go.mod" }] });
    expect(verdictOf(report, DEFAULT_SETTINGS)).toBe("neutral");
  });

  test("gets a fix to check where the language would change", async () => {
    const { findings } = await reviewFiles(modules("1.22", "1.21"));

    expect(findings).toMatchObject([{ fixes: [{ safety: "check", consequence: expect.stringContaining("Go 1.22") }] }]);
  });
});

test("a missing checksum is supplied, but a move to another major version is not tidied away", async () => {
  const files = { "m.go": SOURCES["m.go"], "go.mod": before["go.mod"], "go.sum": before["go.sum"] };
  const withoutZip = before["go.sum"].replace(/^.*\n/, "");
  const lacking = await reviewFiles({ "go.sum": withoutZip }, { base: files });
  const moved = await reviewFiles({ "go.mod": before["go.mod"].replace("oar v1", "oar/v2 v2") }, { base: files });

  expect(lacking).toMatchObject({ problems: [], fixed: { "go.sum": before["go.sum"] } });
  expect(moved.fixed["go.mod"]).toBeUndefined();
  expect(verdictOf(moved, DEFAULT_SETTINGS)).toBe("failure");
});

test.each([
  ["adds", "", 'import _ "public.test/wood"', /adds `public.test\/wood`/],
  ["drops", "require public.test/oar/v2 v2.0.0\n", "", /drops `public.test\/oar\/v2`/],
])("a fix that %s a direct requirement is one to check", async (_, requirement, imported, consequence) => {
  const source = SOURCES["m.go"].replace("\nvar", `${imported}\n\nvar`);
  const { findings } = await reviewFiles({ "go.mod": before["go.mod"] + requirement, "go.sum": "\n", "m.go": source });

  expect(findings).toMatchObject([{ fixes: [{ safety: "check", consequence: expect.stringMatching(consequence) }] }]);
});
