import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { BuildHost } from "../../src/runner/build-host.ts";
import type { IsolatedRequest } from "../../src/runner/isolated-runner.ts";
import { type Files, GitStore } from "../local-github/git-store.ts";
import { LocalGitHub } from "../local-github/index.ts";
import type { Repository } from "../local-github/repository.ts";
import { isAvailable } from "../support/services.ts";
import { buildHost, filesUnder, folderWith, runnerOn } from "./support.ts";

const PUBLIC = "public.test/lib";
const GRANTED = "corp.test/granted";
const INNER = "corp.test/inner";
const SECRET = "corp.test/secret";
const WRAPPER = "public.test/wrapper";

const goMod = (name: string, requires: string[] = [], go = "1.26") =>
  `module ${name}\n\ngo ${go}\n\nrequire (\n${requires.map((each) => `\t${each} // why\n`).join("")})\n`;

const proxy = folderWith();
const archive = new GitStore(folderWith());

function publish(name: string, version: string, requires: string[] = []) {
  const files = { "go.mod": goMod(name, requires, "1.16"), "lib.go": "package lib\n\nconst N = 1\n" };
  const stem = path.join(proxy, name, "@v", version);
  fs.mkdirSync(path.dirname(stem), { recursive: true });
  fs.writeFileSync(`${stem}.info`, JSON.stringify({ Version: version }));
  fs.writeFileSync(`${stem}.mod`, files["go.mod"]);
  archive.run(["archive", `--prefix=${name}@${version}/`, "-o", `${stem}.zip`, archive.commit(undefined, files)]);
}

publish(PUBLIC, "v1.0.0");
publish(INNER, "v1.0.0");
publish(INNER, "v1.1.0");
publish(GRANTED, "v1.0.0");
publish(GRANTED, "v1.1.0", [`${INNER} v1.0.0`]);
publish(SECRET, "v1.0.0");
publish(WRAPPER, "v1.0.0", [`${SECRET} v1.0.0`]);

const OPERATOR = { GOPROXY: `file://${proxy}`, GOPRIVATE: "corp.test", GONOPROXY: "none" };
// Should Go try to find a module's repository after all, it gets no further than this closed port.
const NO_WAY_OUT = { HTTPS_PROXY: "http://127.0.0.1:1", HTTP_PROXY: "http://127.0.0.1:1", NO_PROXY: "127.0.0.1" };

function tidied(files: Record<string, string>) {
  const cwd = folderWith(files);
  const env = { ...process.env, ...OPERATOR, GOSUMDB: "off", GOMODCACHE: folderWith(), GOFLAGS: "-modcacherw" };
  execFileSync("go", ["mod", "tidy"], { cwd, env, stdio: "pipe" });
  return { ...files, "go.sum": fs.readFileSync(path.join(cwd, "go.sum"), "utf8") };
}

const USES_PUBLIC = tidied({
  "go.mod": goMod("app", [`${PUBLIC} v1.0.0`]),
  "app.go": `package app\n\nimport "${PUBLIC}"\n\nconst N = lib.N\n`,
});

let github: LocalGitHub;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterAll(() => github.stop());

const repositoryWith = (files: Files, isPrivate = false) =>
  github.createRepository(`acme/app-${github.nextId()}`, files, { isPrivate });

/** Downloads and builds, and lists the modules that are then in the cache. */
async function download(host: BuildHost, repository: Repository, more: Partial<IsolatedRequest> = {}) {
  const runner = await runnerOn(host, repository, more);
  try {
    const failure = await runner.downloadModules({ dir: "." });
    const build = await runner.go(["build", "./..."], { dir: "." });
    const cache = (await runner.go(["env", "GOMODCACHE"], { dir: "." })).stdout.trim();
    const zips = fs.existsSync(cache) ? filesUnder(cache).filter((file) => file.endsWith(".zip")) : [];
    const cached = zips.map((file) => file.replace(/.*\/download\/(.*)\/@v\/(.*)\.zip/, "$1 $2")).sort();
    return { failure, build, cached };
  } finally {
    await runner.close();
  }
}

// The download step is the same with and without the sandbox, which only adds to what can go wrong.
describe.each([isAvailable("bubblewrap")])("with the sandbox: %s", (isSandboxed) => {
  let host: BuildHost;
  beforeAll(async () => void (host = await buildHost(isSandboxed, { ...OPERATOR, ...NO_WAY_OUT })));

  test("uses the operator's proxy, and then builds offline", async () => {
    const result = await download(host, repositoryWith(USES_PUBLIC));
    expect(result).toMatchObject({ failure: undefined, build: { ok: true }, cached: [`${PUBLIC} v1.0.0`] });
  });

  test("gives later steps none of the operator's settings", async () => {
    const runner = await runnerOn(host, repositoryWith(USES_PUBLIC));
    const { stdout } = await runner.go(["env", "-json", "GOPROXY", "GOPRIVATE", "GONOPROXY"], { dir: "." });
    await runner.close();
    expect(JSON.parse(stdout)).toEqual({ GOPROXY: "off", GOPRIVATE: "", GONOPROXY: "" });
  });

  test("does not repair a missing go.sum on the way", async () => {
    const { build } = await download(host, repositoryWith({ ...USES_PUBLIC, "go.sum": "" }));
    expect(build.stderr).toContain("missing go.sum entry");
  });

  test("gives Go's words for a module that cannot be had", async () => {
    const { failure } = await download(host, repositoryWith({ "go.mod": goMod("app", [`${PUBLIC} v1.9.0`]) }));
    expect(failure).toContain(`${PUBLIC}@v1.9.0`);
  });

  test("fetches nothing for a module that has its dependencies vendored", async () => {
    const vendor = {
      "vendor/modules.txt": `# ${PUBLIC} v1.0.0\n## explicit; go 1.16\n${PUBLIC}\n`,
      [`vendor/${PUBLIC}/lib.go`]: "package lib\n\nconst N = 1\n",
    };
    const result = await download(host, repositoryWith({ ...USES_PUBLIC, ...vendor }));
    expect(result).toMatchObject({ failure: undefined, build: { ok: true }, cached: [] });
  });

  test("fetches for a workspace and for another revision's go.mod", async () => {
    const files = { "go.work": "go 1.26\n\nuse ./a\n", "a/go.mod": goMod("a"), "a/a.go": USES_PUBLIC["app.go"] };
    const runner = await runnerOn(host, repositoryWith(files));
    const overlayFile = path.join(runner.scratch, "overlay.json");
    const Replace = Object.fromEntries(
      (["go.mod", "go.sum"] as const).map((name) => {
        fs.writeFileSync(path.join(runner.scratch, name), USES_PUBLIC[name]);
        return [path.join(runner.root, "a", name), path.join(runner.scratch, name)];
      }),
    );
    fs.writeFileSync(overlayFile, JSON.stringify({ Replace }));
    const options = { dir: "a" };

    expect(await runner.downloadModules({ ...options, overlayFile })).toBeUndefined();
    expect(await runner.go(["build", "-overlay", overlayFile, "."], options)).toMatchObject({ ok: true });
    await runner.close();
  });

  test("fetches any version of a private module that the default branch requires", async () => {
    const repository = repositoryWith({ "go.mod": goMod("app", [`${GRANTED} v1.0.0`, `${INNER} v1.1.0`]) }, true);
    const head = repository.commit({ "go.mod": goMod("app", [`${GRANTED} v1.1.0`, `${INNER} v1.1.0`]) }, "bump");
    const { failure, cached } = await download(host, repository, { head });
    expect({ failure, cached }).toEqual({ failure: undefined, cached: [`${GRANTED} v1.1.0`, `${INNER} v1.1.0`] });
  });

  test.each([
    ["a requirement", goMod("app", [`${SECRET} v1.0.0`])],
    ["a replacement", `${goMod("app", [`${PUBLIC} v1.0.0`])}replace ${PUBLIC} => "${SECRET}" v1.0.0\n`],
    ["a public module's requirement", goMod("app", [`${WRAPPER} v1.0.0`], "1.16")],
  ])("refuses a private module that a pull request brings in as %s", async (_, text) => {
    const repository = repositoryWith({ "go.mod": goMod("app", [`${GRANTED} v1.0.0`]) }, true);
    const { failure, cached } = await download(host, repository, {
      head: repository.commit({ "go.mod": text }, "new"),
    });
    expect(failure).toMatch(/only if the default branch already requires it.*corp\.test\/secret/);
    expect(cached.join()).not.toContain(SECRET);
  });

  test("gives a fork or a public repository no private module, not even from a cache", async () => {
    const files = { "go.mod": goMod("app", [`${GRANTED} v1.0.0`]) };
    const repository = repositoryWith(files, true);
    expect((await download(host, repository)).cached).toEqual([`${GRANTED} v1.0.0`]);

    const turnedPublic = { repository: { id: repository.id, defaultBranch: "main", isPrivate: false } };
    const refused = { failure: expect.stringContaining("never fetched for a fork or a public repository"), cached: [] };
    expect(await download(host, repository, { fork: "1" })).toMatchObject(refused);
    expect(await download(host, repository, turnedPublic)).toMatchObject(refused);
    expect(await download(host, repositoryWith(files))).toMatchObject(refused);
  });

  test("fetches a private module from GitHub itself with the read-only token", async () => {
    const name = "git.corp.test/acme/lib.git";
    const library = github.createRepository("acme/lib", { "go.mod": goMod(name) }, { isPrivate: true });
    library.git.setRef("refs/tags/v1.0.0", library.tip());
    const direct = await buildHost(isSandboxed, {
      ...NO_WAY_OUT,
      GOPROXY: OPERATOR.GOPROXY,
      GOPRIVATE: "*.corp.test",
      GIT_CONFIG_COUNT: "1",
      GIT_CONFIG_KEY_0: `url.${github.url}/.insteadOf`,
      GIT_CONFIG_VALUE_0: "https://git.corp.test/",
    });
    const files = { "go.mod": goMod("app", [`${name} v1.0.0`]) };

    expect(await download(direct, repositoryWith(files, true))).toMatchObject({
      failure: undefined,
      cached: [`${name} v1.0.0`],
    });
    const withoutToken = await download(direct, repositoryWith(files, true), { readOnlyToken: async () => "revoked" });
    expect(withoutToken).toMatchObject({ failure: expect.stringContaining(name), cached: [] });
  });
});

(isAvailable("bubblewrap") ? describe : describe.skip)("a fork's first review", () => {
  const compiledIn = ({ stderr }) => stderr.split("\n").filter(Boolean).sort();
  const stateOf = (folder) => filesUnder(folder).map((file) => [file, fs.statSync(file).ctimeMs]);

  /** Builds the repository's own code, then a fork's with one more package, which has no proxy to turn to. */
  async function forkAfterOwn(isPrivate: boolean) {
    const repository = repositoryWith(USES_PUBLIC, isPrivate);
    const host = await buildHost(true, OPERATOR);
    const own = await runnerOn(host, repository);
    await own.downloadModules({ dir: "." });
    await own.go(["build", "./..."], { dir: "." });
    const caches = path.dirname((await own.go(["env", "GOPATH"], { dir: "." })).stdout.trim());
    await own.close();
    const head = repository.commit({ "more/more.go": `package more\n\nimport "app"\n\nconst N = app.N\n` });
    const offline = { ...(await buildHost(true)), store: host.store };
    return { caches, fork: await runnerOn(offline, repository, { head, fork: "1" }) };
  }

  test("reads the repository's modules and builds, and can write to neither", async () => {
    const { caches, fork } = await forkAfterOwn(false);
    const before = stateOf(caches);

    expect(await fork.downloadModules({ dir: "." })).toBeUndefined();
    expect(compiledIn(await fork.go(["build", "-v", "./..."], { dir: "." }))).toEqual(["app/more"]);
    expect(compiledIn(await fork.go(["build", "-v", "./..."], { dir: "." }))).toEqual([]);

    expect(stateOf(caches)).toEqual(before);
    fs.writeFileSync(`${caches}/build/other.mod`, "module m\n");
    const edit = await fork.go(["mod", "edit", "-go=1.25", `${caches}/build/other.mod`], { dir: "." });
    expect(edit.stderr).toContain("read-only file system");
    await fork.close();
  });

  test("gets nothing from a private repository's caches", async () => {
    const { fork } = await forkAfterOwn(true);
    expect(await fork.downloadModules({ dir: "." }).finally(() => fork.close())).toContain("GOPROXY=off");
  });
});
