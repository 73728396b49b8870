import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { run } from "probot";
import { parseDocument } from "yaml";
import { Failure } from "../failure.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import { DEFAULT_WEBHOOK_PATH } from "./server-config.ts";

/**
 * Probot's set-up mode, which registers the App and writes its credentials to `.env`. Probot takes `app.yml` from the
 * working folder as it is, and without one would register a public App, so it is started in a folder made for it.
 */
export async function runSetUp(env: NodeJS.ProcessEnv): Promise<void> {
  if (env.NODE_ENV === "production") {
    throw new Failure("APP_ID is not set. To register the App, start once without NODE_ENV=production.");
  }
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "typemend-set-up-"));
  process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  fs.writeFileSync(path.join(folder, "app.yml"), manifest(env));
  fs.symlinkSync(path.resolve(".env"), path.join(folder, ".env"));
  fs.symlinkSync(path.join(PACKAGE_ROOT, "package.json"), path.join(folder, "package.json"));
  process.chdir(folder);
  // `.env` is about to hold the App's key.
  process.umask(0o077);
  // Probot would otherwise download a client and open a channel on smee.io, unasked.
  process.env.NO_SMEE_SETUP = "true";

  const server = await run(() => undefined);
  await new Promise((resolve) => process.once("SIGTERM", resolve).once("SIGINT", resolve));
  await server.stop();
}

function manifest({ TYPEMEND_PUBLIC_URL, WEBHOOK_PROXY_URL, WEBHOOK_PATH }: NodeJS.ProcessEnv): string {
  const file = fs.existsSync("app.yml") ? "app.yml" : path.join(PACKAGE_ROOT, "app.yml");
  const document = parseDocument(fs.readFileSync(file, "utf8"));
  if (TYPEMEND_PUBLIC_URL) {
    if (!/^https?:\/\/\w/.test(TYPEMEND_PUBLIC_URL))
      throw new Failure("TYPEMEND_PUBLIC_URL has to start with https://.");
    const url = TYPEMEND_PUBLIC_URL.replace(/\/$/, "");
    document.set("url", url);
    document.setIn(["hook_attributes", "url"], url + (WEBHOOK_PATH ?? DEFAULT_WEBHOOK_PATH));
  }
  if (WEBHOOK_PROXY_URL) document.setIn(["hook_attributes", "url"], WEBHOOK_PROXY_URL);
  return document.toString();
}
