// What the real GitHub does to an App on an ordinary day.
import { expect, test } from "@jest/globals";
import { DIFF_TOO_LARGE, graphqlError } from "../../local-github/faults.ts";
import { LocalGitHub } from "../../local-github/index.ts";
import { startProxy } from "../../local-github/proxy.ts";
import { startApp } from "../../support/app-process.ts";
import { freePort } from "../../support/services.ts";
import { mismatches, useWorld } from "./world.ts";

const world = useWorld();

test("a token that lags is waited for, and serves the next job too", async () => {
  const { app } = world.github;
  const before = app.tokens.size;
  app.tokenLagMs = 1500;
  const files = { "go.mod": "module m\n\ngo 1.26\n" };
  const repository = world.github.createRepository("newcomer/shop", files, { isPrivate: true });
  for (const name of ["A", "B"]) {
    const pull = await repository.openPullRequest({ "a.go": mismatches(name) });
    expect(await pull.checked()).toMatchObject({ output: { title: "1 error" } });
  }
  app.tokenLagMs = 0;
  expect(app.tokens.size - before).toBe(1);
  expect(world.app.logged("Job ended", { outcome: "retried" })).toEqual([]);
});

test.each([DIFF_TOO_LARGE, { status: 503, body: {} }])("git stands in for a diff that gets $status", async (reply) => {
  const repository = world.repository({ "old.go": mismatches("Old", "Older", "Oldest") }, { isPrivate: true });
  const held = world.github.faults.hold(/^GET .*\/pulls\/1$/);
  world.github.faults.add({ request: /^GET .*\/(compare\/|files$)/, reply, times: Infinity });
  const pull = await repository.openPullRequest({
    "old.go": null,
    "new [1] é.go": mismatches("Old", "Older", "Oldest", "New"),
  });
  repository.commit({ "old.go": "package m\n" });
  (await held)();
  expect(await pull.checked()).toMatchObject({ output: { title: "1 error" } });
  expect(pull.suggestions).toMatchObject([{ path: "new [1] é.go", line: 16 }]);
});

test("while GraphQL fails, new findings are posted and the threads are left alone", async () => {
  const pull = await world.repository().openPullRequest({ "a.go": mismatches("A", "B") });
  await pull.checked();
  world.github.faults.add({ request: /graphql/, reply: graphqlError("FORBIDDEN", "Not today"), times: Infinity });
  await pull.push({ "a.go": mismatches("A"), "c.go": mismatches("C") });
  const { annotations, output } = await pull.checked();
  expect(annotations).toHaveLength(2);
  expect(output.summary).toContain("Earlier comments were left as they are");
  expect(pull.comments.map(({ path, body }) => [path, body.includes("Fixed")])).toEqual([
    ["a.go", false],
    ["a.go", false],
    ["c.go", false],
  ]);
});

test("every call to the API goes through `https_proxy`", async () => {
  const github = await LocalGitHub.start();
  const proxy = await startProxy(github);
  // Nothing listens at this address, so only the proxy leads to GitHub.
  const GHE_HOST = `127.0.0.1:${await freePort()}`;
  const app = await startApp(github, { ...proxy.env, GHE_PROTOCOL: "https", GHE_HOST });
  try {
    const repository = github.createRepository("acme/shop", { "go.mod": "module m\n\ngo 1.26\n" });
    const pull = await repository.openPullRequest({ "a.go": mismatches("A") }, { fork: true });
    await pull.checked();
    await app.handled(repository.rerunSuite(pull.head));
    expect(repository.checkRuns).toMatchObject([{ conclusion: "failure" }, { conclusion: "failure" }]);
  } finally {
    await app.stop();
    proxy.stop();
    await github.stop();
  }
});
