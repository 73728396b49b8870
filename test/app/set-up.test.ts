import fs from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { readServerConfig } from "../../src/app/server-config.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { AppProcess } from "../support/app-process.ts";
import { until } from "../support/until.ts";

const UNSET = { APP_ID: "", PRIVATE_KEY: "", WEBHOOK_SECRET: "", TYPEMEND_SANDBOX: "", PATH: "", NODE_ENV: "" };

let github: LocalGitHub, app: AppProcess, file: string;
beforeEach(async () => {
  github = await LocalGitHub.start();
  file = path.join(github.dir, ".env");
});
afterEach(async () => {
  await app.stop("SIGKILL");
  await github.stop();
});

async function startSetUp(env = {}) {
  app = new AppProcess(github, "serve", { ...UNSET, TYPEMEND_PUBLIC_URL: "https://review.example.com/", ...env });
  const [, port] = await until(() => /localhost:(\d+)/.exec(app.output));
  return async (route) => {
    const reply = await fetch(`http://127.0.0.1:${port}${route}`, { redirect: "manual" });
    return { status: reply.status, location: reply.headers.get("location"), text: await reply.text() };
  };
}

test("with no APP_ID it asks who owns the App and registers it, needing neither sandbox nor secret", async () => {
  const get = await startSetUp();
  const { text } = await get("/probot");
  expect(text).toContain("Is the App for an organisation?");
  expect(text).toContain(`action='${github.url}/settings/apps/new'`);
  expect(JSON.parse(/name="manifest" value='(.*?)'/.exec(text)[1])).toMatchObject({
    public: false,
    hook_attributes: { url: "https://review.example.com/api/github/webhooks" },
    redirect_url: expect.stringMatching(/^http:..127.0.0.1:\d+.probot.setup$/),
  });
  expect((await get("/probot?organisation=acme")).text).toContain(`${github.url}/organizations/acme/settings/apps/new`);
  expect((await get("/probot?organisation=<Acme Ltd>")).text).toContain("&#60;Acme Ltd&#62;</b> is not");
  expect(fs.existsSync(file)).toBe(false);

  fs.writeFileSync(file, "# Ours\r\nAPP_ID=\r\nPORT=4000");
  github.app.manifestCodes.add("once");
  expect((await get("/probot/setup?code=once")).location).toBe(`${github.url}/apps/typemend/installations/new`);
  expect(await app.stop()).toBe(0);
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  const saved = fs.readFileSync(file, "utf8");
  expect(saved).toMatch(/^# Ours/);
  const config = { APP_ID: github.app.id, WEBHOOK_SECRET: github.webhooks.secret, PORT: 4000 };
  expect(readServerConfig(parseEnv(saved))).toMatchObject(config);
});

test("the one-time code is not spent while `.env` cannot be written", async () => {
  const breakFile = () => fs.symlinkSync(path.join(github.dir, "missing/env"), file);
  breakFile();
  app = new AppProcess(github, "serve", UNSET);
  expect([await app.exited, app.output]).toEqual([2, expect.stringContaining(`credentials to ${file}`)]);

  fs.rmSync(file);
  const get = await startSetUp({ GH_ORG: "acme" });
  expect((await get("/probot")).text).toContain("/organizations/acme/");
  github.app.manifestCodes.add("once");
  breakFile();
  expect(await get("/probot/setup?code=once")).toMatchObject({ status: 500, text: expect.stringContaining("Reload") });
  expect(github.app.manifestCodes.size).toBe(1);
  fs.rmSync(file);
  expect((await get("/probot/setup?code=once")).status).toBe(302);
});
