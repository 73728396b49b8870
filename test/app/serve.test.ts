import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import { findToolchain } from "../../src/runner/toolchain.ts";
import { BAD_GATEWAY, secondaryRateLimit } from "../local-github/faults.ts";
import { LocalGitHub } from "../local-github/index.ts";
import type { AppProcess } from "../support/app-process.ts";
import { Deployment } from "../support/deployment.ts";
import { until } from "../support/until.ts";
import { MISTAKE, record, REPAIR, REVIEWED_ONCE, SHOP } from "./shop.ts";

const LAST_WEEK = new Date(Date.now() - 7 * 24 * 3_600_000);

let github: LocalGitHub;
let deployment: Deployment;

async function setUp() {
  github = await LocalGitHub.start();
  deployment = await Deployment.create(github);
}
const tearDown = () => deployment.remove();

describe("a running App", () => {
  let app: AppProcess;
  beforeAll(async () => {
    await setUp();
    app = await deployment.serve({ LOG_LEVEL: "trace", TYPEMEND_MAX_FILE_MB: "0.01" });
  });
  afterAll(tearDown);

  test("answers probes", async () => {
    const answers = await Promise.all(["/ping", "/ready", "/other"].map((route) => app.get(route)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 404]);
  });

  test("answers the webhook before the work is done, then logs and counts that work", async () => {
    const repository = github.createRepository("acme/shop", SHOP, { isPrivate: true });
    const held = github.faults.hold(/shop.git/);
    const pull = await repository.openPullRequest(MISTAKE);
    const { guid: delivery, statusCode } = github.webhooks.deliveries.at(-1)!;
    const release = await held;
    expect(statusCode).toBe(200);
    expect((await app.get("/metrics")).text).toContain('typemend_queue_depth{state="running"} 1');

    release();
    await app.logs("Job ended", { repository: "acme/shop", pullRequest: 1, delivery, outcome: "done" });
    await pull.push(REPAIR);
    await app.logs("Job ended", { head: pull.head });

    const { text } = await app.get("/metrics");
    for (const name of ["findings", "suggestions_posted", "suggestions_fixed"]) {
      expect(text).toMatch(new RegExp(`^typemend_${name}_total\\{rule="[a-z-]+"\\} 1$`, "m"));
    }
    expect(text).toContain('typemend_stage_duration_seconds_count{stage="type-check"}');
    for (const secret of [...github.app.tokens.keys(), github.webhooks.secret])
      expect(app.output).not.toContain(secret);
    expect(fs.readdirSync(path.join(deployment.data, "store")).filter((name) => /^temp/.test(name))).toEqual([]);
  });

  test("completes a review through a rate limit, an expired token and a 502", async () => {
    github.faults.add({ request: /POST .*check-runs$/, reply: secondaryRateLimit(1) });
    github.faults.add({ request: /POST .*reviews$/, reply: BAD_GATEWAY, performed: true });
    const held = github.faults.hold(/stormy.git/);
    const pull = await github.createRepository("acme/stormy", SHOP, { isPrivate: true }).openPullRequest(MISTAKE);
    const release = await held;
    github.app.expireTokens();
    release();

    await pull.checked();
    expect(record(pull)).toEqual(REVIEWED_ONCE);
  });

  test("drops the job of an installation that is removed", async () => {
    const repository = github.createRepository("leaver/shop", SHOP);
    const held = github.faults.hold(/GET \/repos\/leaver/);
    await repository.openPullRequest(MISTAKE);
    const release = await held;
    await github.uninstall(repository.installation);
    release();

    const ended = await app.logs("Job ended", { repository: "leaver/shop" });
    expect([ended.outcome, ended.retryInMs]).toEqual(["dropped", undefined]);
  });

  test("fails the check past a limit, and names it", async () => {
    const pull = await github.createRepository("acme/large", SHOP).openPullRequest({ "big.go": "//\n".repeat(5000) });
    const { conclusion, output } = await pull.checked();
    expect([conclusion, output.summary]).toEqual([
      "failure",
      expect.stringMatching(/file size limit.*TYPEMEND_MAX_FILE_MB/),
    ]);
  });
});

describe("starting and stopping", () => {
  beforeEach(setUp);
  afterEach(tearDown);

  test("a first start reviews what is recent, and leaves the backlog alone", async () => {
    const repository = github.createRepository("acme/shop", SHOP);
    const [old, recent] = [await repository.openPullRequest(MISTAKE), await repository.openPullRequest(MISTAKE)];
    old.updatedAt = github.webhooks.deliveries[0].deliveredAt = LAST_WEEK;
    const group = await repository.enqueue(old);
    github.webhooks.deliveries.pop();

    const app = await deployment.serve();

    await Promise.all([recent.checked(), repository.checked(group.sha)]);
    await until(() => github.webhooks.deliveries.some(({ redelivery }) => redelivery));
    expect(await app.stop()).toBe(0);
    expect(record(recent)).toEqual(REVIEWED_ONCE);
    expect(record(old)).toMatchObject({ reviews: 0, runs: [] });
    expect(github.webhooks.deliveries.filter(({ redelivery }) => redelivery)).toHaveLength(1);
  });

  test("SIGTERM lets running and waiting jobs finish, and takes no more webhooks", async () => {
    const app = await deployment.serve({ TYPEMEND_CONCURRENCY: "1", TYPEMEND_DRAIN_SECONDS: "240" });
    const repository = github.createRepository("acme/shop", SHOP);
    const held = github.faults.hold(/shop.git/);
    const pulls = [await repository.openPullRequest(MISTAKE), await repository.openPullRequest(MISTAKE)];
    const release = await held;

    const exited = app.stop();
    await app.logs("Draining");
    await until(() =>
      app.get("/ready").then(
        () => false,
        () => true,
      ),
    );
    release();

    expect(await exited).toBe(0);
    expect(pulls.map(record)).toEqual([REVIEWED_ONCE, REVIEWED_ONCE]);
  });

  test.each([
    ["serve", { WEBHOOK_SECRET: "development" }, /WEBHOOK_SECRET is Probot's default/],
    ["serve", { TYPEMEND_SANDBOX: "", PATH: "GOROOT" }, /apt-get install bubblewrap.*TYPEMEND_SANDBOX=off/],
    ["worker", {}, /set REDIS_URL/],
  ] as const)("%s refuses to start with %j", async (command, env, message) => {
    const goOnly = "PATH" in env && { PATH: path.dirname((await findToolchain(process.env)).go) };
    const app = deployment.spawn(command, { ...env, ...goOnly });
    expect([await app.exited, app.output]).toEqual([2, expect.stringMatching(message)]);
  });
});
