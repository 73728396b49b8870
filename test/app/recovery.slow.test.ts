import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import { BAD_GATEWAY, primaryRateLimit } from "../local-github/faults.ts";
import { LocalGitHub } from "../local-github/index.ts";
import type { Repository } from "../local-github/repository.ts";
import { Deployment } from "../support/deployment.ts";
import { isAvailable, startRedis } from "../support/services.ts";
import { until } from "../support/until.ts";
import { MISTAKE, record, REVIEWED_ONCE, SHOP } from "./shop.ts";

const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000);

// These tests mostly wait for locks and limits to lapse, so they run side by side, each in a world of its own.
async function inWorld(
  story: (world: { github: LocalGitHub; deployment: Deployment; shop: Repository }) => Promise<void>,
) {
  const github = await LocalGitHub.start();
  const deployment = await Deployment.create(github);
  try {
    await story({ github, deployment, shop: github.createRepository("acme/shop", SHOP) });
  } finally {
    await deployment.remove();
  }
}

test.concurrent.each([
  ["before it has a token", /GET \/app\/installations\/\d+$/],
  ["as it opens the check run", /POST .*check-runs$/],
  ["as it fetches", /git-upload-pack/],
  ["as it posts the review", /POST .*reviews$/],
  ["as it annotates", /PATCH .*check-runs/],
])("a restart finishes, once, a job that was killed %s", (_, request) =>
  inWorld(async ({ github, deployment, shop }) => {
    const killed = await deployment.serve();
    const held = github.faults.hold(request);
    const pull = await shop.openPullRequest(MISTAKE);
    const release = await held;
    await killed.stop("SIGKILL");
    release();

    const restarted = await deployment.serve();
    await restarted.logs("Job ended", { outcome: "done" });

    expect(record(pull)).toEqual(REVIEWED_ONCE);
  }),
);

test.concurrent("a job that outlasts the drain is resumed, however old its pull request", () =>
  inWorld(async ({ github, deployment, shop }) => {
    const app = await deployment.serve({ TYPEMEND_DRAIN_SECONDS: "0" });
    const held = github.faults.hold(/git-upload-pack/);
    const pull = await shop.openPullRequest(MISTAKE);
    await held;
    expect(await app.stop()).toBe(0);
    expect(record(pull).runs).toEqual(["in_progress"]);
    pull.updatedAt = hoursAgo(1000);

    await deployment.serve();

    await pull.checked();
    expect(record(pull)).toEqual(REVIEWED_ONCE);
  }),
);

test.concurrent.each(["kept", "lost"])(
  "after a day down with its data folder %s, it looks back that far and no further",
  (data) =>
    inWorld(async ({ github, deployment, shop }) => {
      const [backlog, missed] = [await shop.openPullRequest(MISTAKE), await shop.openPullRequest(MISTAKE)];
      [backlog.updatedAt, missed.updatedAt] = [hoursAgo(30), hoursAgo(20)];
      const [lastAccepted] = github.webhooks.deliveries.splice(0);
      if (data === "lost")
        github.webhooks.deliveries.push({ ...lastAccepted, statusCode: 200, deliveredAt: hoursAgo(24) });
      else {
        const note = path.join(deployment.data, `caught-up-${github.app.id}`);
        fs.writeFileSync(note, "");
        fs.utimesSync(note, hoursAgo(24), hoursAgo(24));
      }

      await (await deployment.serve({ TYPEMEND_DRAIN_SECONDS: "240" })).stop();

      expect([record(backlog).runs, record(missed)]).toEqual([[], REVIEWED_ONCE]);
    }),
);

test.concurrent("a long rate limit frees the worker for another installation, and the review follows", () =>
  inWorld(async ({ github, deployment, shop }) => {
    const app = await deployment.serve({ TYPEMEND_CONCURRENCY: "1" });
    const reply = {
      get headers() {
        return primaryRateLimit(20).headers;
      },
      status: 403,
      body: { message: "API rate limit exceeded" },
    };
    github.faults.add({ request: /POST .*reviews$/, reply });
    const limited = await shop.openPullRequest(MISTAKE);
    const other = await github.createRepository("other/shop", SHOP).openPullRequest(MISTAKE);

    await Promise.all([limited.checked(), other.checked()]);

    const endings = app.logged("Job ended").map((line) => `${line.repository} ${line.outcome}`);
    expect(endings.slice(0, 2)).toEqual(["acme/shop postponed", "other/shop done"]);
    expect(record(limited)).toEqual(REVIEWED_ONCE);
  }),
);

test.concurrent("an outage that outlasts the client's retries ends in a review, and then the App is silent", () =>
  inWorld(async ({ github, deployment, shop }) => {
    const app = await deployment.serve();
    github.faults.add({ request: /pulls\/1\/comments/, reply: BAD_GATEWAY, times: Infinity });
    const pull = await shop.openPullRequest(MISTAKE);
    await app.logs("Job ended", { outcome: "retried" });
    github.faults.clear();
    await app.logs("Job ended", { outcome: "done" });
    expect(record(pull)).toEqual(REVIEWED_ONCE);

    // Silence can only be shown by waiting. This is longer than the App's slowest timer.
    const requests = github.requests.length;
    await sleep(65_000);
    expect(github.requests).toHaveLength(requests);
  }),
);

(isAvailable("redis-server") ? test.concurrent : test.skip)(
  "another worker takes over the job of one that was killed",
  () =>
    inWorld(async ({ github, deployment, shop }) => {
      const redis = await startRedis();
      try {
        const env = { REDIS_URL: redis.url };
        const server = await deployment.serve({ ...env, TYPEMEND_CONCURRENCY: "0" });
        const killed = await deployment.worker(env);
        const held = github.faults.hold(/POST .*reviews$/);
        const pull = await shop.openPullRequest(MISTAKE);
        const release = await held;
        const survivor = await deployment.worker(env);
        await killed.stop("SIGKILL");
        release();

        await survivor.logs("Job started", { attempt: 2 });
        await pull.checked();
        expect(record(pull)).toEqual(REVIEWED_ONCE);
        expect((await survivor.get("/ready")).status).toBe(200);
        expect(await survivor.stop()).toBe(0);

        await redis.stop();
        await until(async () => (await server.get("/ready")).status === 503);
        expect(await server.stop()).toBe(0);
      } finally {
        await redis.stop();
      }
    }),
);
