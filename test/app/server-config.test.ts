import { generateKeyPairSync } from "node:crypto";
import { PassThrough } from "node:stream";
import { expect, test } from "@jest/globals";
import { openLog } from "../../src/app/log.ts";
import { readServerConfig, webhookSecret } from "../../src/app/server-config.ts";

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
const PRIVATE_KEY = privateKey.export({ type: "pkcs1", format: "pem" }).toString();
const valid = { APP_ID: "1", PRIVATE_KEY, WEBHOOK_SECRET: "long and random" };

test("takes an empty variable as unset, and reads limits and an Enterprise Server's address", () => {
  expect(
    readServerConfig({ ...valid, REDIS_URL: "", GHE_HOST: "git.corp.test", TYPEMEND_MAX_SECONDS: "90" }),
  ).toMatchObject({
    TYPEMEND_SANDBOX: "on",
    credentials: { appId: 1, baseUrl: "https://git.corp.test/api/v3" },
    limits: { seconds: 90, memory: 8192 },
  });
});

test.each([
  [{ WEBHOOK_SECRET: "" }, /WEBHOOK_SECRET is not set.*openssl rand/],
  [{ WEBHOOK_SECRET: "development" }, /WEBHOOK_SECRET is Probot's default/],
  [{ APP_ID: "typemend" }, /^APP_ID is not valid/],
  [{ PRIVATE_KEY: PRIVATE_KEY.replace(/\n.*\n/, "\n") }, /^Cannot read the App's private key/],
  [{ PRIVATE_KEY: "", PRIVATE_KEY_PATH: "/missing.pem" }, /^Cannot read the App's private key.*missing\.pem/],
  [{ TYPEMEND_SANDBOX: "false" }, /^TYPEMEND_SANDBOX is not valid.*"off"/],
  [{ TYPEMEND_MAX_MEMORY_MB: "8G" }, /^TYPEMEND_MAX_MEMORY_MB is not valid/],
  [{ GHE_HOST: "https://git.corp.test" }, /^GHE_HOST is not valid.*no scheme/],
  [{ TYPEMEND_CONCURRENCY: "0" }, /nothing would run the reviews/],
])("refuses setting %#, and names it", (change, message) => {
  expect(() => webhookSecret(readServerConfig({ ...valid, ...change }))).toThrow(message);
});

test("the log keeps tokens, keys and requests out, and stays one JSON line", async () => {
  const output = new PassThrough();
  const log = await openLog(readServerConfig(valid), output);
  const secrets = ["ghs_1_eyJh.b-c.d_e", "eyJhbGc.eyJpc3M.c2ln", btoa("x-access-token:ghs_abc"), PRIVATE_KEY];
  const err = Object.assign(new Error(`redis://user:hunter2@host ${secrets.join(" ")}`), {
    request: { body: "source" },
  });

  log.error({ err }, "Failed");

  const [line] = await output.take(1).toArray();
  expect(JSON.parse(line).err.message.trim()).toBe(`redis://[redacted]@host${" [redacted]".repeat(4)}`);
  expect(String(line)).not.toMatch(/hunter2|ghs_|eyJ|PRIVATE|"source"/);
});
