// Repositories as people keep them: with ignored outputs, build tags, vendored code, links and partial clones.
import fs from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { typemend } from "../cli/run-cli.ts";
import { reviewFiles, reviewFolder } from "../support/review.ts";
import { commitFiles, gitIn, GO_MOD, inScratch } from "../support/scratch.ts";

const NO_BODY = "package m\n\n// Its body is missing, which only the compiler minds.\nfunc Fast()\n";
const embedding = (pattern) => `package p\n\nimport "embed"\n\n//go:embed ${pattern}\nvar Files embed.FS\n`;
const importing = (dir) => `package p\n\nimport api "example.com/m/${dir}"\n\nvar V = api.Table\n`;
const USES_TABLE = "package p\n\nvar V = Table\n";

describe("a file that git ignores", () => {
  let report;
  beforeAll(async () => {
    report = await reviewFiles({
      ".gitignore": "\uFEFF*.pb.go\r\n*_mock.go\nscratch.go\ndist/\n/gen/\n/anchored/table.go\nassets.go\n/out/\n",
      Makefile: "scripted/assets.go:\n\tpack > $@\n",
      "web/package.json": "{}",
      "web/p.go": `${embedding("all:dist/*.html")}\n//go:generate protoc --go_out=. shop.proto\n`,
      "kept/.gitignore": "site/*\n!site/.gitkeep\n",
      "kept/site/.gitkeep": "",
      "kept/p.go": embedding("site"),
      "own/.gitignore": "[z-a\n\\\\[(\n*_gen.go\n",
      "own/p.go": USES_TABLE,
      "anchored/p.go": USES_TABLE,
      "scripted/p.go": USES_TABLE,
      "mocked/p.go": `${USES_TABLE}\n//go:generate mockgen -destination store_mock.go\n`,
      "proto/shop.proto": "",
      "proto/p.go": "package p\n\ntype Order struct{}\n",
      "member/p.go": 'package p\n\nimport api "example.com/m/proto"\n\nvar V = api.Order{}.Total()\n',
      "qualified/p.go": importing("proto"),
      "folder/p.go": importing("gen/api"),

      "wrong/local/.gitignore": "local.*\n",
      "wrong/local/p.go": USES_TABLE,
      "wrong/name/p.go": USES_TABLE,
      "wrong/import/p.go": importing("nowhere"),
      "wrong/embed/p.go": embedding("page.html"),
      "wrong/built/dist/index.html": "",
      "wrong/built/p.go": embedding("dist/indx.html"),
      "wrong/made/.gitignore": "table.go\n",
      "wrong/made/table.go": "package p\n",
      "wrong/made/p.go": USES_TABLE,
      "out/api/p.go": "package api\n",
      "wrong/beside/p.go": importing("out/apy"),
      "own/print.go": "package p\n\nvar Text = fmt.Sprint(1)\n",
      "own/near.go": "package p\n\nvar Tables = 1\n",
      "own/widen.go": "package p\n\nfunc Widen(n int32) int64 { return n }\n",
    });
  });

  test("hides no error that has another cause", () => {
    expect(report.problems).toEqual([]);
    expect(report.findings.map(({ path }) => path)).toEqual([
      "own/print.go",
      "own/widen.go",
      ...["beside", "built", "embed", "import", "local", "made", "name"].map((dir) => `wrong/${dir}/p.go`),
    ]);
  });

  test.each([
    ["web", /`web\/dist\/\*\.html`.*`web\/package\.json`/],
    ["kept", /`kept\/site`/],
    ["own", /`own\/\*_gen\.go`/],
    ["anchored", /`anchored\/table\.go`/],
    ["scripted", /`scripted\/assets\.go`.*`Makefile`/],
    ["mocked", /`mocked\/\*_mock\.go`.*go:generate mockgen/],
    ["proto", /`proto\/\*\.pb\.go`.*`proto\/shop\.proto`/],
    ["gen/api", /`gen\/api\/\*\.go`/],
  ])("and that is missing in %s is named once, with what makes it", (dir, message) => {
    expect(report.unanalysed.filter(({ path }) => path === dir)).toEqual([
      { path: dir, message: expect.stringMatching(message) },
    ]);
  });
});

test("a tag that only keeps a program or a list of tools out of its package asks for no target", async () => {
  const program = (tag) => `//go:build ${tag}\n\npackage main\n\nfunc main() {}\n`;
  const { findings, problems } = await reviewFiles({
    "m.go": "package m\n",
    "demo.go": '//go:build demo\n\npackage main\n\nimport _ "example.com/m"\n\nfunc main() {}\n',
    "deps.go": '//go:build generate\n\npackage m\n\nimport _ "tool.test/cmd/tool"\n',
    "cmd/main.go": "package main\n\nfunc main() {}\n",
    "cmd/gen.go": program("gen"),
    "cmd/debug.go": "//go:build debug\n\npackage main\n\nfunc widen(n int32) int64 { return n }\n",
  });

  expect(problems).toEqual([]);
  expect(findings).toMatchObject([{ path: "cmd/debug.go", target: "tags debug" }]);
});

test("a name, a method or a package that only a build tag supplies is told with that tag", async () => {
  const { findings } = await reviewFiles({
    "m.go": "package m\n\ntype Store struct{}\n\nfunc newFakes() {}\n",
    "fake.go": "//go:build testing\n\npackage m\n\nfunc newFake() {}\n\nfunc (Store) Reset() {}\n\nconst Seed = 1\n",
    "m_test.go": "package m\n\nfunc a() { newFake() }\n\nfunc b() { Store{}.Reset() }\n",
    "use/name_test.go": 'package use\n\nimport "example.com/m"\n\nvar _ = m.Seed\n',
    "kit/kit.go": "//go:build e2e && !race\n\npackage kit\n",
    "whole/package_test.go": 'package whole\n\nimport _ "example.com/m/kit"\n',
  });

  const told = (path, tag) => ({ path, fixes: [], explanation: expect.stringMatching(`\`${tag}\`.*\`tags\``) });
  expect(findings).toMatchObject([
    { ...told("m_test.go", "testing"), related: [{ path: "fake.go" }, { path: "m_test.go", line: 5 }] },
    told("use/name_test.go", "testing"),
    told("whole/package_test.go", "e2e && !race"),
  ]);
});

test("a test that needs a tag is no error where every test command sets that tag", async () => {
  const files = {
    Makefile: "# Plain go test will not do.\ntest:\n\tgo test -race \\\n\t\t-tags='fakes fast' ./...\n",
    "fake.go": "//go:build fakes\n\npackage m\n\nfunc newFake() {}\n",
    "m.go": "package m\n",
    "m_test.go": "package m\n\nfunc a() { newFake() }\n\nfunc widen(n int32) int64 { return n }\n",
  };
  const always = await reviewFiles(files);
  const sometimes = await reviewFiles({ ...files, ".github/workflows/ci.yml": "steps:\n  - run: go test ./...\n" });

  expect(always).toMatchObject({
    findings: [{ rule: "number-mismatch" }],
    unanalysed: [{ path: "m_test.go", message: expect.stringContaining("`tags: [fakes]`") }],
  });
  expect(sometimes).toMatchObject({ findings: [{ line: 3 }, { line: 5 }], unanalysed: [] });
});

test("in a folder that is reached through a link, the build runs", () =>
  inScratch(async (dir) => {
    commitFiles(`${dir}/real`, { "go.mod": GO_MOD, "m.go": "package m\n" });
    fs.writeFileSync(`${dir}/real/fast.go`, NO_BODY);
    fs.symlinkSync("real", `${dir}/link`);

    const { status, stdout } = await typemend("--base HEAD --json", `${dir}/link`, { PWD: `${dir}/link` });
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { findings: [{ path: "fast.go" }], unanalysed: [] }]);
  }));

test("a change reaches the code that uses it through a linked folder or file", () =>
  inScratch(async (root) => {
    const size = (type) => `package real\n\nvar Size ${type}\n`;
    fs.mkdirSync(`${root}/copy`);
    fs.symlinkSync("real", `${root}/lib`);
    fs.symlinkSync("../real/size.go", `${root}/copy/size.go`);
    const base = commitFiles(root, {
      "go.mod": GO_MOD,
      "real/size.go": size("int64"),
      "copy/use.go": "package real\n\nvar Total int64 = Size\n",
      "use.go": 'package m\n\nimport "example.com/m/lib"\n\nvar Total int64 = real.Size\n',
    });
    commitFiles(root, { "real/size.go": size("int32") });

    expect(await reviewFolder(root, { base, build: true })).toMatchObject({
      findings: [{ path: "copy/use.go" }, { path: "use.go" }],
      problems: [],
      notChecked: [],
    });
  }));

test("an error that the base has stays the base's when a comment in its file is edited", async () => {
  const base = {
    "body/p.go": NO_BODY,
    "embed/p.go": embedding("page.html"),
    "type/p.go": "package p\n\nfunc Widen(n int32) int64 { return n }\n",
  };
  const commented = Object.entries(base).map(([name, text]) => [
    name,
    text.replace("\n\n", "\n\n// One.\n// Two.\n\n"),
  ]);
  const report = await reviewFiles(Object.fromEntries(commented), { base, build: true });

  expect(report).toMatchObject({ findings: [], problems: [] });
  expect(report.preexisting.map(({ path }) => path)).toEqual(expect.arrayContaining(["body/p.go", "embed/p.go"]));
});

describe("vendored code", () => {
  const vendoring = (version, name, replacement = "") => ({
    "go.mod": `${GO_MOD}\nrequire lib.test/lib ${version}\n${replacement && `\nreplace lib.test/lib${replacement}\n`}`,
    "vendor/modules.txt":
      `# lib.test/lib ${version}${replacement}\n## explicit; go 1.26\nlib.test/lib\n` +
      (replacement && `# lib.test/lib${replacement}\n`),
    "vendor/lib.test/lib/lib.go": `package lib\n\nfunc ${name}(n int) int { return n * 7 }\n`,
  });
  const USE = 'package m\n\nimport "lib.test/lib"\n\nvar Speed = lib.Row(2)\n';

  test.each([
    ["an upgrade", vendoring("v1.0.0", "Row"), vendoring("v1.1.0", "Pull")],
    ["a local replacement", vendoring("v1.0.0", "Row", " => ../lib"), vendoring("v1.0.0", "Pull", " => ../lib")],
  ])("has a rename in %s followed, against a base that loads and builds", async (_, was, now) => {
    const report = await reviewFiles(now, { base: { ...was, "m.go": USE, "old/p.go": NO_BODY }, build: true });

    expect(report).toMatchObject({ findings: [{ rule: "renamed" }], problems: [], unanalysed: [] });
    expect(report.fixed).toEqual({ "m.go": USE.replace("Row", "Pull") });
  });
});

test("a base file that a partial clone cannot fetch is named, with the remedy", () =>
  inScratch(async (dir) => {
    const base = commitFiles(`${dir}/origin`, { "go.mod": GO_MOD, "m.go": "package m\n" });
    commitFiles(`${dir}/origin`, { "m.go": "package m\n\nvar V int\n" });
    gitIn(`${dir}/origin`, "config", "uploadpack.allowFilter", "true");
    gitIn(dir, "clone", "--quiet", "--filter=blob:none", `file://${dir}/origin`, "clone");
    fs.rmSync(`${dir}/origin`, { recursive: true });

    const problems = async () => (await reviewFolder(`${dir}/clone`, { base })).problems;
    const expected = [{ message: expect.stringMatching(/`m\.go`.*partial clone.*`--all`/s) }];
    expect(await problems()).toMatchObject(expected);
    // Git then does not even try.
    gitIn(`${dir}/clone`, "config", "--remove-section", "remote.origin");
    expect(await problems()).toMatchObject(expected);
  }));
