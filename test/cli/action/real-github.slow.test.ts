// What the real GitHub, its runners and a company's network do to the Action.
import { expect, test } from "@jest/globals";
import { DIFF_TOO_LARGE, graphqlError } from "../../local-github/faults.ts";
import { startProxy } from "../../local-github/proxy.ts";
import { NEEDS_SAFE_FIX } from "../run-cli.ts";
import { commands, useWorkflow } from "./workflow-world.ts";

const world = useWorkflow();
const inputs = { build: "false" };

test("git stands in for a comparison and a list of files that GitHub cannot make", async () => {
  const pull = await world.openPull({ "widen.go": NEEDS_SAFE_FIX });
  pull.repository.commit({ "widen.go": NEEDS_SAFE_FIX });
  world.github.faults.add({ request: /^GET .*\/(compare\/|files$)/, reply: DIFF_TOO_LARGE, times: Infinity });
  expect(await world.run(pull, { inputs })).toMatchObject({ status: 1, outputs: { errors: "1" } });
  expect(pull.suggestions).toHaveLength(1);
});

test("a GraphQL error loses no finding", async () => {
  const pull = await world.openPull({ "widen.go": NEEDS_SAFE_FIX });
  world.github.faults.add({ request: /graphql/, reply: graphqlError("FORBIDDEN", "Not today"), times: Infinity });
  const { status, log, summary } = await world.run(pull, { inputs });
  expect(status).toBe(1);
  expect(commands(log)).toContainEqual(expect.stringMatching(/^::error file=widen\.go,line=4,/));
  expect(summary).toMatch(/The review was not posted.*Not today/);
});

test("the API is called through `https_proxy`, unless `no_proxy` names it", async () => {
  const pull = await world.openPull({ "widen.go": NEEDS_SAFE_FIX });
  const proxy = await startProxy(world.github);
  try {
    const env = { ...proxy.env, GITHUB_API_URL: `https://${proxy.host}/api/v3` };
    expect(await world.run(pull, { inputs, env: { ...env, no_proxy: "example.com, 127.0.0.1" } })).toMatchObject({
      status: 1,
    });
    expect(proxy.tunnels).toEqual([]);
    // As git and curl do, it takes an address without a scheme.
    const https_proxy = env.https_proxy.replace("http://", "");
    expect(await world.run(pull, { inputs, env: { ...env, https_proxy } })).toMatchObject({ status: 1 });
    expect(new Set(proxy.tunnels)).toEqual(new Set([proxy.host]));

    const broken = await world.run(pull, { inputs, env: { ...env, https_proxy: "http://user:secret@:port" } });
    expect(broken).toMatchObject({ status: 2, summary: expect.stringContaining("`https_proxy` is not") });
    expect(broken.log).not.toContain("secret");
  } finally {
    proxy.stop();
  }
});
