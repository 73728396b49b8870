import { describe, expect, jest, test } from "@jest/globals";
import { Checker } from "../../src/checker/checker.ts";
import { Program } from "../../src/checker/program.ts";
import { verdictOf } from "../../src/report/verdict.ts";
import { reviewFiles, reviewFolder } from "../support/review.ts";
import { commitFiles, gitIn, GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";

const base = {
  "core/core.go": "package core\n\nfunc Size() int { return 1 }\n",
  "api/api.go": 'package api\n\nimport "example.com/m/core"\n\nvar Size = core.Size()\n',
  "cmd/main.go": 'package main\n\nimport "example.com/m/api"\n\nfunc main() { println(api.Size) }\n',
  "tested/tested.go": "package tested\n",
  "tested/tested_test.go": 'package tested\n\nimport "example.com/m/core"\n\nvar _ = core.Size\n',
  "beyond/beyond.go": 'package beyond\n\nimport _ "example.com/m/tested"\n',
  "site/site.go": 'package site\n\nimport "embed"\n\n//go:embed pages "read me.txt"\nvar Files embed.FS\n',
  "site/pages/a/index.html": "<p>",
  "site/read me.txt": "Hello",
};

async function dirsFor(change) {
  const { packages } = await reviewFiles(change, { base });
  return packages.map(({ dir }) => dir).sort();
}

describe("the packages under review", () => {
  test("are the changed ones and their importers, but not the importers of a test", async () => {
    expect(await dirsFor({ "core/core.go": "package core\n\nfunc Size() int { return 2 }\n" })).toEqual([
      "api",
      "cmd",
      "core",
      "tested",
    ]);
  });

  test("leave out importers when only a test changed", async () => {
    expect(await dirsFor({ "core/core_test.go": "package core\n" })).toEqual(["core"]);
  });

  test("count embedded and assembly files as inputs", async () => {
    expect(await dirsFor({ "site/pages/a/index.html": "<b>", "beyond/stub.s": "" })).toEqual(["beyond", "site"]);
  });

  test("are all of a module whose go.mod changed", async () => {
    expect(await dirsFor({ "go.mod": GO_MOD.replace("1.26", "1.25") })).toHaveLength(6);
  });
});

describe("another module that imports a changed body", () => {
  const store = (body) =>
    `package store\n\ntype Fault struct{}\n\nfunc (*Fault) Error() string { return "" }\n\nfunc Check() *Fault {\n\t${body}\n}\n`;
  const modules = {
    "store/store.go": store("return &Fault{}"),
    "app/go.mod": "module example.com/app\n\ngo 1.26\n\nrequire example.com/m v0.0.0\n\nreplace example.com/m => ../\n",
    "app/app.go": 'package app\n\nimport "example.com/m/store"\n\nfunc Run() error { return store.Check() }\n',
  };

  test("is left alone if no value flows there", async () => {
    const change = { "store/store.go": store('println("checking")\n\treturn &Fault{}') };
    const { packages } = await reviewFiles(change, { base: modules });

    expect(packages.map(({ dir }) => dir)).toEqual(["store"]);
  });

  test("is reviewed if one does", async () => {
    const { findings } = await reviewFiles({ "store/store.go": store("return nil") }, { base: modules });

    expect(findings).toMatchObject([{ path: "app/app.go", rule: "typed-nil-error" }]);
  });
});

test("the base is loaded and its declarations are listed only for a change that is half done", async () => {
  const [load, ask] = [jest.spyOn(Checker.prototype, "load"), jest.spyOn(Program.prototype, "ask")];
  const workFor = async (names: string[]) => {
    jest.clearAllMocks();
    await reviewFiles(
      Object.fromEntries(names.map((name) => [name, base[name].replace(/(?<=core\.|func )Size/, "Width")])),
      { base },
    );
    return {
      loadsBase: load.mock.calls.length > 1,
      lists: ask.mock.calls.some(([question]) => question === "declarations"),
    };
  };
  try {
    expect(await workFor(["core/core.go"])).toEqual({ loadsBase: true, lists: true });
    expect(await workFor(["core/core.go", "api/api.go", "tested/tested_test.go"])).toEqual({
      loadsBase: false,
      lists: false,
    });
  } finally {
    jest.restoreAllMocks();
  }
});

test("a change to no input is green, and Go files that Go ignores are listed", async () => {
  const broken = "package x\n\nvar n int = true\n";
  const change = {
    "README.md": "Hi",
    "core/testdata/a.go": broken,
    "core/_old.go": broken,
    "tools/gen.go": `//go:build ignore\n\n${broken}`,
  };
  const report = await reviewFiles(change, { base, build: true });

  expect(report).toMatchObject({ findings: [], problems: [], packages: [] });
  expect(report.notChecked.map(({ path }) => path).sort()).toEqual([
    "core/_old.go",
    "core/testdata/a.go",
    "tools/gen.go",
  ]);
  expect(verdictOf(report, { failOn: "warning" })).toBe("success");
});

test("removing an embedded file or an imported package is an error where it is used", async () => {
  const { findings, problems } = await reviewFiles({ "site/read me.txt": null, "api/api.go": null }, { base });

  expect(problems).toEqual([]);
  expect(findings).toMatchObject([
    { path: "cmd/main.go", line: 3, cause: { path: "api/api.go", side: "base" } },
    { path: "site/site.go", line: 5, message: "pattern read me.txt: no matching files found" },
  ]);
});

test("a removed file that is no input need not be readable, as in a partial clone", () =>
  inScratch(async (root) => {
    const before = commitFiles(root, { "go.mod": GO_MOD, "data.txt": "many rows\n" });
    const blob = gitIn(root, "rev-parse", "HEAD:data.txt");
    commitFiles(root, { "data.txt": null, "a.go": "package m\n\nvar N int = true\n" });
    writeFiles(root, { [`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`]: null });

    expect(await reviewFolder(root, { base: before })).toMatchObject({ problems: [], findings: [{ path: "a.go" }] });
  }));
