import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { verdictOf } from "../../src/report/verdict.ts";
import { reviewFiles, reviewFolder } from "../support/review.ts";
import { GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";

const goMod = (name: string, rest = "") => `module ${name}\n\ngo 1.26\n${rest}`;
const library = (type: string) => `package lib\n\nfunc Take(${type}) {}\n`;
const USE = 'package app\n\nimport "lib.test/lib"\n\nfunc Use(n int) { lib.Take(n) }\n';
const REQUIRE = "require lib.test/lib v1.0.0\n";

test.each([
  ["go.work", { "go.work": "go 1.26\n\nuse ./lib\nuse ./app\n", "app/go.mod": goMod("app.test/app") }],
  ["replace", { "app/go.mod": goMod("app.test/app", `${REQUIRE}replace lib.test/lib => ../lib\n`) }],
])("an importer in another module is checked and built, through %s", async (_, wiring) => {
  const base = { "lib/go.mod": goMod("lib.test/lib"), "lib/lib.go": library("int"), "app/app.go": USE, ...wiring };
  const report = await reviewFiles({ "lib/lib.go": library("int64") }, { base, build: true });

  expect(report.problems).toEqual([]);
  expect(report.findings).toMatchObject([{ path: "app/app.go", cause: { path: "lib/lib.go" } }]);
  expect(report.packages.map(({ status }) => status)).toEqual(["built-with-fixes", "built"]);
});

test("a root that is only a part of its module is reviewed with the rest as a dependency", () =>
  inScratch(async (dir) => {
    const use = USE.replace("lib.test/lib", "example.com/m/lib");
    writeFiles(dir, { "go.mod": GO_MOD, "lib/lib.go": library("int64"), "app/app.go": use });

    expect(await reviewFolder(path.join(dir, "app"), { build: true })).toMatchObject({
      findings: [{ path: "app.go" }],
      problems: [],
      packages: [{ importPath: "example.com/m/app", status: "built-with-fixes" }],
    });
  }));

test("a module that go.work leaves out is checked on its own", async () => {
  const files = {
    "go.work": "go 1.26\n\nuse .\n",
    "tool/go.mod": goMod("tool.test/tool"),
    "tool/a.go": "package tool\n",
  };

  expect(await reviewFiles(files, { build: true })).toMatchObject({
    problems: [],
    packages: [{ dir: "tool", status: "built" }],
  });
});

test("a vendored module is read, and a change to it reaches its importers", async () => {
  const base = {
    "go.mod": goMod("example.com/m", REQUIRE),
    "vendor/modules.txt": "# lib.test/lib v1.0.0\n## explicit; go 1.26\nlib.test/lib\n",
    "vendor/lib.test/lib/lib.go": library("int"),
    "app.go": USE,
  };
  const { findings, fixed } = await reviewFiles({ "vendor/lib.test/lib/lib.go": library("int64") }, { base });

  expect(findings).toMatchObject([{ path: "app.go" }]);
  expect(fixed).toEqual({ "app.go": USE.replace("Take(n)", "Take(int64(n))") });
});

describe("what cannot be analysed fails with its cause and remedy", () => {
  test.each([
    ["a broken go.mod", { "go.mod": `${GO_MOD}requir x\n` }, /Correct that line[^]*unknown directive: requir/],
    ["a newer Go", { "go.mod": GO_MOD.replace("1.26", "1.999") }, /Install that version of Go[^]*1\.999/],
    ["a missing requirement", { "a.go": USE }, /go mod tidy[^]*lib\.test\/lib/],
    [
      "a folder that is no import path",
      { "b c/b.go": "package b\n" },
      /Correct that build line or name[^]*invalid char/,
    ],
    ["no module", { "go.mod": null }, /go mod init/],
  ])("%s", async (_, files, message) => {
    process.env.GOTOOLCHAIN = "local";
    const report = await reviewFiles({ "a.go": "package app\n", ...files }, { build: true });

    expect(report).toMatchObject({ findings: [], problems: [{ message: expect.stringMatching(message) }] });
    expect(verdictOf(report, { failOn: "error" })).toBe("failure");
  });

  test("and the other modules are still reviewed", async () => {
    const report = await reviewFiles({
      "a.go": "package p\n\nvar X = y\n",
      "b/go.mod": "oops",
      "b/b.go": "package b\n",
    });

    expect(report).toMatchObject({ findings: [{ path: "a.go" }], problems: [{ path: "b/go.mod" }] });
  });
});

describe("a stranger's code is not followed out of the checkout", () => {
  const SECRET = "package lib\n\nconst Key = topSecret\n";

  test.each([
    ["a linked file", {}, { "key.go": "../outside/lib.go" }],
    [
      "a linked folder",
      { "a.go": 'package p\n\nimport "example.com/m/lib"\n\nvar X int = lib.Name\n' },
      { lib: "../outside" },
    ],
    ["replace", { "go.mod": goMod("example.com/m", `${REQUIRE}replace lib.test/lib => ../outside\n`) }, {}],
    ["go.work", { "go.work": "go 1.26\n\nuse .\nuse ../outside\n" }, {}],
  ])("%s", (_, files, links) =>
    inScratch(async (dir) => {
      const root = path.join(dir, "checkout");
      writeFiles(dir, {
        "outside/lib.go": `${SECRET}const Name = "topSecret"\n`,
        "outside/go.mod": "go.mod" in files || "go.work" in files ? goMod("lib.test/lib") : null,
      });
      writeFiles(root, { "go.mod": GO_MOD, "a.go": "package lib\n", ...files });
      for (const [name, target] of Object.entries<string>(links)) fs.symlinkSync(target, path.join(root, name));
      const report = await reviewFolder(root, { untrusted: true, build: true });

      expect(JSON.stringify(report)).not.toContain("topSecret");
      expect(report.problems).toMatchObject([{ message: expect.stringContaining("not followed") }]);
    }),
  );
});
