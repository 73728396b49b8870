import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { findToolchain } from "../../../src/runner/toolchain.ts";
import { LocalGitHub } from "../../local-github/index.ts";
import { folderWith } from "../../runner/support.ts";
import { GO_MOD } from "../../support/scratch.ts";
import { CLEAN, NEEDS_SAFE_FIX, OFFLINE, places, start } from "../run-cli.ts";
import { type Cache, runSteps } from "./run-steps.ts";

const PLATFORM = `${process.platform}-${process.arch}`;
const CHECKER = `checker-${PLATFORM}.gz`;
const release = folderWith();
let github: LocalGitHub;

beforeAll(async () => {
  execFileSync(process.execPath, ["scripts/release.js", release, PLATFORM], { env: { ...process.env, ...OFFLINE } });
  github = await LocalGitHub.start();
});
afterAll(() => github.stop());

const failingCache: Cache = {
  restore() {
    throw new Error("It is about to build from source");
  },
  save() {},
};

/** Runs the Action on a pull request with a mistake, with a copy of the release that `alter` may change. */
async function runAction(alter?: (folder: string) => void, inputs = {}) {
  const folder = folderWith();
  fs.cpSync(release, folder, { recursive: true });
  alter?.(folder);
  const repository = github.createRepository(`acme/shop-${github.nextId()}`, { "go.mod": GO_MOD, "p.go": CLEAN });
  const pull = await repository.openPullRequest({ "widen.go": NEEDS_SAFE_FIX });
  const env = { TYPEMEND_RELEASE_URL: pathToFileURL(folder).href };
  const event = { pull_request: pull.json() };
  return runSteps({ repository, token: github.app.workflowToken(), event, cache: failingCache, env, inputs });
}

test("the Action runs the release, and installs nothing", async () => {
  expect(await runAction()).toMatchObject({
    status: 1,
    log: expect.stringContaining("Posted a review with 1 finding"),
  });
});

test("the Action runs nothing of a release whose checksums do not hold", async () => {
  const { status, log, ran } = await runAction((folder) => fs.appendFileSync(`${folder}/${CHECKER}`, "x"));
  expect([status, log, ran.at(-1)]).toEqual([
    1,
    expect.stringContaining("do not have their checksums"),
    "Fetch the release",
  ]);
});

test.each([
  ["other sources", /bundle-\w+/, "bundle-0"],
  ["another platform", PLATFORM, "plan9-x64"],
])("the Action builds from source if the release is of %s", async (_, from, to) => {
  const alter = (folder) =>
    fs.writeFileSync(`${folder}/SHA256SUMS`, fs.readFileSync(`${release}/SHA256SUMS`, "utf8").replace(from, to));
  await expect(runAction(alter)).rejects.toThrow("about to build from source");
});

test("`from-source` passes over a release that would do", async () => {
  await expect(runAction(undefined, { "from-source": "true" })).rejects.toThrow("about to build from source");
  expect(await runAction(undefined, { "from-source": "ture" })).toMatchObject({
    status: 2,
    log: expect.stringContaining("`from-source` has to be"),
  });
});

test("the package has the checker compiled, and refuses a damaged one", async () => {
  const installed = folderWith();
  execFileSync("tar", ["-xzf", `${release}/${fs.readdirSync(release).find((name) => name.endsWith(".tgz"))}`], {
    cwd: installed,
  });
  fs.symlinkSync(path.resolve("node_modules"), `${installed}/node_modules`);
  // Without its sources, the checker cannot have been compiled here.
  fs.rmSync(`${installed}/package/dist/checker/main.go`);
  const cwd = folderWith({ "go.mod": GO_MOD, "widen.go": NEEDS_SAFE_FIX });
  const review = (TYPEMEND_DATA) =>
    start(process.execPath, [`${installed}/package/dist/cli.js`, "--json"], { cwd, env: { TYPEMEND_DATA } }).ended;

  const data = folderWith();
  expect(places(await review(data))).toEqual(["widen.go:4"]);
  expect(fs.readdirSync(`${data}/checker`)).toEqual([
    expect.stringContaining((await findToolchain(process.env)).version),
  ]);

  fs.appendFileSync(`${installed}/package/dist/prebuilt/${CHECKER}`, "x");
  expect(await review(folderWith())).toMatchObject({ status: 2, stdout: expect.stringContaining("checksum") });
});
