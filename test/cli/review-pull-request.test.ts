import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { primaryRateLimit } from "../local-github/faults.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { GO_MOD, inScratch } from "../support/scratch.ts";
import { AFTER_SAFE_FIX, CLEAN, NEEDS_SAFE_FIX, places, typemend } from "./run-cli.ts";

let github: LocalGitHub;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterAll(() => github.stop());

function openPull(name, files = { "widen.go": NEEDS_SAFE_FIX }, options = {}) {
  return github.createRepository(`acme/${name}`, { "go.mod": GO_MOD, "p.go": CLEAN }, options).openPullRequest(files);
}

const review = (line, token = "") =>
  typemend(`review --no-build --pr ${line}`, ".", { GITHUB_API_URL: github.apiUrl, GITHUB_TOKEN: token });

test("a public pull request is printed with no token, and nothing is written", async () => {
  const pull = await openPull("public");
  const result = await review(`${pull.repository.url}/pull/1 --format json`);
  expect(result).toMatchObject({ status: 1, stderr: "" });
  expect(places(result)).toEqual(["widen.go:4"]);
  expect(github.requests.filter(({ request }) => !/^GET |git-upload-pack/.test(request))).toEqual([]);
});

test("--post with a person's token posts a committable suggestion once, and no check run", async () => {
  const pull = await openPull("private", undefined, { isPrivate: true });
  const token = github.app.userToken("maintainer");
  expect(await review("acme/private#1 --post", token)).toEqual({
    status: 1,
    stdout: expect.stringContaining("--> widen.go:4:9"),
    stderr: "Posted a review with 1 finding.\n",
  });
  expect((await review("acme/private#1 --post", token)).stderr).toBe("There was nothing new to post.\n");
  expect(pull.reviews).toMatchObject([{ author: "maintainer" }]);
  expect(pull.repository.checkRuns).toEqual([]);
  await pull.commitSuggestions();
  expect(pull.read("widen.go")).toBe(AFTER_SAFE_FIX);
});

test("a token that may make a check run does, and a refused review is still printed but fails", async () => {
  const pull = await openPull("checks");
  expect(await review("acme/checks#1 --post", github.app.workflowToken({ contents: "read", checks: "write" }))).toEqual(
    {
      status: 2,
      stdout: expect.stringContaining("--> widen.go:4:9"),
      stderr: expect.stringContaining("The token needs write access to pull requests"),
    },
  );
  expect(pull.repository.checkRuns).toMatchObject([{ conclusion: "failure", annotations: [{ path: "widen.go" }] }]);
});

test("without the build, a clean pull request's check run is neutral", async () => {
  const pull = await openPull("unbuilt", { "widen.go": AFTER_SAFE_FIX });
  const token = github.app.workflowToken({ contents: "read", pull_requests: "write", checks: "write" });
  expect((await review("acme/unbuilt#1 --post", token)).status).toBe(0);
  expect(pull.repository.checkRuns).toMatchObject([{ conclusion: "neutral" }]);
});

test("a rate limit on posting loses no finding", async () => {
  await openPull("limited");
  github.faults.add({ request: /POST .*limited.*reviews$/, reply: primaryRateLimit(3600) });
  expect(await review("acme/limited#1 --post", github.app.userToken("maintainer"))).toEqual({
    status: 2,
    stdout: expect.stringContaining("--> widen.go:4:9"),
    stderr: expect.stringContaining("The review was not posted: GitHub's rate limit lasts until"),
  });
});

test("the C compiler does not run on a pull request's code, even for the build", () =>
  inScratch(async (dir) => {
    await openPull("cgo", {
      "c.go": 'package p\n\n// int one(void) { return 1; }\nimport "C"\n\nvar N = int(C.one())\n',
    });
    fs.writeFileSync(`${dir}/cc`, `#!/bin/sh\necho "$@" >> ${dir}/calls\nexit 1\n`, { mode: 0o755 });
    const env = { GITHUB_API_URL: github.apiUrl, CC: `${dir}/cc`, CGO_ENABLED: "1" };
    expect(await typemend("review --pr acme/cgo#1", ".", env)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("cgo"),
    });
    expect(fs.readdirSync(dir)).toEqual(["cc"]);
  }));

test.each([
  ["acme/missing#1", "", "or it is private. Set GITHUB_TOKEN"],
  ["acme/missing#1", "expired", "Set GITHUB_TOKEN to a valid token"],
  ["acme/missing#1 --post", "", "`--post` needs GITHUB_TOKEN"],
])("%s with the token %j gets a remedy", async (line, token, message) => {
  expect(await review(line, token)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
