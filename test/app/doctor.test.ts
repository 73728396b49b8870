import { generateKeyPairSync } from "node:crypto";
import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { Redis } from "ioredis";
import { checkApp } from "../../src/app/doctor.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { startApp } from "../support/app-process.ts";
import { isAvailable, startRedis } from "../support/services.ts";

let github: LocalGitHub;
beforeEach(async () => void (github = await LocalGitHub.start()));
afterEach(() => github.stop());

/** Each checkup as one line, by its name. */
async function checkups(env = {}) {
  const all = await checkApp({ ...github.env, ...env }, new AbortController().signal);
  return Object.fromEntries(
    all.map(({ name, status, detail, remedy = "" }) => [name, `${status}: ${detail} ${remedy}`]),
  );
}

test("an App that works passes, and each way in which a delivery fails gets its own remedy", async () => {
  expect(await checkups()).toMatchObject({
    Installations: expect.stringMatching(/^failed.*apps.typemend.installations.new/),
    Webhook: expect.stringMatching(/^failed: The App has no address/),
  });
  const repository = github.createRepository("acme/shop", { "README.md": "" });
  const afterDelivery = async (env) => {
    await repository.send("pull_request", "assigned", {});
    return checkups(env);
  };
  const app = await startApp(github);
  const { url, secret } = github.webhooks;
  try {
    expect((await checkups()).Webhook).toMatch(/^warning: GitHub has sent nothing/);
    expect(Object.values(await afterDelivery()).filter((line) => !line.startsWith("ok"))).toEqual([
      expect.stringMatching(/^skipped: `REDIS_URL`/),
    ]);
    expect((await checkups({ TYPEMEND_PUBLIC_URL: "https://review.example.com" })).Webhook).toMatch(/^warning/);
    github.webhooks.url = new URL("/", url).href;
    expect((await afterDelivery()).Webhook).toMatch(/^failed.*404.*set the webhook's URL/);
    Object.assign(github.webhooks, { url, secret: `${secret}?` });
    expect((await afterDelivery()).Webhook).toMatch(/^failed.*400.*`WEBHOOK_SECRET`/);
  } finally {
    await app.stop();
  }
  expect((await afterDelivery()).Webhook).toMatch(/^failed.*failed to connect.*Start the App/);
});

test("a first set-up passes, though the App was not running yet when it was installed", async () => {
  const { id } = github.install("acme");
  await github.webhooks.send("installation", { action: "created", installation: { id } });
  const app = await startApp(github);
  try {
    const lines = await checkups();
    expect(Object.values(lines).filter((line) => line.startsWith("failed"))).toEqual([]);
    expect(lines.Webhook).toMatch(/^warning.*`installation`.*Redeliver/);

    Object.assign(github.webhooks, { secret: "another" });
    await github.webhooks.redeliver(github.webhooks.deliveries[0]);
    expect((await checkups()).Webhook).toMatch(/^failed.*`WEBHOOK_SECRET`/);
  } finally {
    await app.stop();
  }
});

test("what the registration or an installation lacks is named", async () => {
  github.install("acme");
  github.install("asleep").isSuspended = true;
  github.app.permissions = { checks: "write", contents: "write", metadata: "read", pull_requests: "read" };
  github.app.events = ["pull_request"];
  expect(await checkups()).toMatchObject({
    Permissions: expect.stringMatching(/^failed: The App lacks `merge_queues: read` and `pull_requests: write`\./),
    Events: expect.stringMatching(/^warning: The App is not sent `merge_group`\./),
    Installations: expect.stringMatching(/^warning.*`acme` has not accepted `contents: write`.*`asleep` has suspended/),
  });
});

test("wrong variables and credentials are named, and no App is no failure", async () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const PRIVATE_KEY = privateKey.export({ type: "pkcs1", format: "pem" });
  expect(await checkups({ PRIVATE_KEY, WEBHOOK_SECRET: "development" })).toMatchObject({
    Variables: expect.stringMatching(/^failed: WEBHOOK_SECRET/),
    Credentials: expect.stringMatching(/^failed.*refuses them.*clock/),
  });
  expect(await checkups({ PORT: "http" })).toEqual({ Variables: expect.stringMatching(/^failed: PORT/) });
  expect(await checkups({ APP_ID: "" })).toEqual({ App: expect.stringMatching(/^skipped/) });
});

(isAvailable("redis-server") ? test : test.skip)("Redis has to answer, and to keep what it is given", async () => {
  const redis = await startRedis();
  const check = async () => (await checkups({ REDIS_URL: redis.url })).Redis;
  try {
    expect(await check()).toMatch(/^ok/);
    const client = new Redis(redis.url);
    await client.config("SET", "maxmemory-policy", "allkeys-lru").finally(() => client.disconnect());
    expect(await check()).toMatch(/^warning.*noeviction/);
  } finally {
    await redis.stop();
  }
  expect(await check()).toMatch(/^failed.*ECONNREFUSED.*`REDIS_URL`/);
});
