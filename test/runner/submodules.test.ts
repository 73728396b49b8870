import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import type { BuildHost } from "../../src/runner/build-host.ts";
import { openRunner } from "../../src/runner/open-runner.ts";
import { submoduleCloneUrl } from "../../src/runner/submodule-address.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { commitFiles, gitIn, GO_MOD } from "../support/scratch.ts";
import { buildHost, folderWith, runnerOn } from "./support.ts";

let github: LocalGitHub;
let host: BuildHost;
beforeAll(
  async () => void ([github, host] = await Promise.all([LocalGitHub.start(), buildHost(false, {}, { file: 1 })])),
);
afterAll(() => github.stop());

/** A commit on top of the default branch with these submodules, each given as its URL and its commit. */
function withSubmodules(repository, submodules: Record<string, [string, string]>) {
  const entries = Object.entries(submodules);
  const text = entries
    .map(([path, [url]]) => `[submodule "${path}"]\r\n\tpath = ${path}\r\n\turl = ${url}\r\n`)
    .join("");
  const parent = repository.git.commit(repository.tip(), { ".gitmodules": text });
  const tree = repository.git.writeTree(
    parent,
    entries.map(([path, [, sha]]) => ({ path, mode: "160000", sha })),
  );
  return repository.git.run(["commit-tree", "-p", parent, "-m", "Add submodules", tree]);
}

async function submodulesOf(repository, more) {
  const runner = await runnerOn(host, repository, more);
  const submodules = await runner.submodules();
  const read = (path) => fs.readFileSync(`${runner.root}/${path}/version`, "utf8");
  const result = Object.fromEntries(submodules.map(({ path, missing }) => [path, missing ?? read(path)]));
  await runner.close();
  return result;
}

test.each([
  ["https://github.test/acme/lib", "acme/lib"],
  ["https://user:secret@GitHub.test/acme/lib.go.git/", "acme/lib.go"],
  ["git@github.test:acme/lib.git", "acme/lib"],
  ["ssh://git@github.test:22/acme/lib.git", "acme/lib"],
  ["../lib.git", "acme/lib"],
  ["../../other/lib", "other/lib"],
  ["https://elsewhere.test/acme/lib", undefined],
  ["https://github.test:8443/acme/lib", undefined],
  ["https://github.test@elsewhere.test/acme/lib", undefined],
  ["https://github.test/api/v3/user", undefined],
  ["https://github.test/acme/%2e%2e", undefined],
  ["//elsewhere.test/acme/lib", undefined],
  ["file:///acme/lib", undefined],
  ["/acme/lib", undefined],
  ["ext::command", undefined],
  ["--option", undefined],
])("the address %s is %s", (written, name) => {
  expect(submoduleCloneUrl(written, "https://github.test/acme/app.git")).toBe(
    name && `https://github.test/${name}.git`,
  );
});

test("public submodules are fetched at their commits, nested ones too, and each other says why not", async () => {
  const inner = github.createRepository("acme/inner", { version: "inner" });
  const lib = github.createRepository("acme/lib", { version: "recorded" });
  const recorded = withSubmodules(lib, { inner: ["../inner", inner.tip()] });
  lib.commit({ version: "newer" });
  const closed = github.createRepository("acme/closed", { version: "secret" }, { isPrivate: true });
  const large = github.createRepository("acme/large", { "big.go": "/".repeat(1_200_000) });
  const app = github.createRepository("acme/app", { "go.mod": GO_MOD });
  const head = withSubmodules(app, {
    "third party/lib": [lib.cloneUrl, recorded],
    closed: ["../closed.git", closed.tip()],
    large: ["../large", large.tip()],
    local: [inner.git.dir, inner.tip()],
    unpushed: ["../inner", "1".repeat(40)],
  });

  expect(await submodulesOf(app, { head })).toEqual({
    "third party/lib": "recorded",
    "third party/lib/inner": "inner",
    closed: expect.stringContaining("never fetched for a fork or a public repository"),
    large: expect.stringContaining("file size limit"),
    local: expect.stringContaining("no address on this repository's own host"),
    unpushed: expect.stringContaining("Commit 111111111111 could not be fetched"),
  });
});

test("a private one is fetched only if the default branch names it, and never for a fork", async () => {
  const [known, other, app] = ["known", "other", "closed-app"].map((name) =>
    github.createRepository(`acme/${name}`, { version: name }, { isPrivate: true }),
  );
  app.git.setRef("refs/heads/main", withSubmodules(app, { known: ["../known", known.tip()] }));
  const head = withSubmodules(app, {
    known: ["../known", known.commit({ version: "bumped" })],
    other: ["../other", other.tip()],
  });

  expect(await submodulesOf(app, { head })).toEqual({
    known: "bumped",
    other: expect.stringContaining("only once the default branch's `.gitmodules` names it"),
  });
  const never = expect.stringContaining("never fetched for a fork");
  expect(await submodulesOf(app, { head, fork: "1" })).toEqual({ known: never, other: never });
});

test("a module in a submodule can stand in through `replace`", async () => {
  const lib = github.createRepository("acme/module", { "go.mod": "module lib.test\n", "lib.go": "package lib\n" });
  const app = github.createRepository("acme/replacing", {
    "go.mod": `${GO_MOD}\nrequire lib.test v0.0.0\n\nreplace lib.test => ./lib\n`,
    "app.go": 'package app\n\nimport _ "lib.test"\n',
  });
  const runner = await runnerOn(host, app, { head: withSubmodules(app, { lib: ["../module", lib.tip()] }) });
  expect(await runner.downloadModules({ dir: "." })).toBeUndefined();
  expect(await runner.go(["build", "."], { dir: "." })).toMatchObject({ ok: true });
  await runner.close();
});

test("in the user's own checkout, one that is not checked out is missing and is not fetched", async () => {
  const [root, lib] = [folderWith(), folderWith()];
  commitFiles(lib, { version: "1" });
  commitFiles(root, { "go.mod": GO_MOD });
  for (const name of ["absent", "present"])
    gitIn(root, "-c", "protocol.file.allow=always", "submodule", "-q", "add", lib, name);
  gitIn(root, "submodule", "-q", "deinit", "--force", "absent");
  const runner = await openRunner({ root });
  expect(await runner.submodules().finally(() => runner.close())).toEqual([
    { path: "absent", missing: expect.stringContaining("git submodule update --init") },
    { path: "present" },
  ]);
});
