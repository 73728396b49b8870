// Set-up mode: registers the App from its manifest, and writes its credentials to `.env`.
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { pino } from "pino";
import * as z from "zod";
import { Failure, messageOf } from "../../failure.ts";
import { patientOctokit } from "../../github/client/patient-octokit.ts";
import { type Manifest, OWN_MANIFEST, readManifest } from "../manifest.ts";
import { addressesOf, readSetUpConfig, type SetUpConfig } from "../server-config.ts";
import { addToEnvFile, assertEnvFileWritable } from "./env-file.ts";
import { messagePage, registrationPage } from "./pages.ts";

interface Answer {
  status: number;
  body?: string;
  location?: string;
}

const registeredSchema = z.object({ id: z.int(), pem: z.string(), webhook_secret: z.string(), html_url: z.url() });

export async function runSetUp(env: NodeJS.ProcessEnv): Promise<void> {
  if (env.NODE_ENV === "production") {
    throw new Failure("APP_ID is not set. To register the App, start once without NODE_ENV=production.");
  }
  const config = readSetUpConfig(env);
  assertEnvFileWritable();
  const stopping = new AbortController();
  const setUp = new SetUp(config, stopping.signal);
  const server = createServer(({ url = "", headers }, response) => {
    void setUp
      .answer(`http://${headers.host ?? "localhost"}${url}`)
      .catch((error: unknown): Answer => ({ status: 500, body: messagePage(messageOf(error)) }))
      .then(({ status, body, location }) =>
        response.writeHead(status, location ? { location } : { "content-type": "text/html; charset=utf-8" }).end(body),
      );
  });
  await once(server.listen(config.PORT, config.HOST), "listening").catch((error: unknown) => {
    throw new Failure(`Cannot listen on ${config.HOST}:${config.PORT}. ${messageOf(error)}`);
  });
  const { port } = server.address() as AddressInfo;
  console.log(`APP_ID is not set, so nothing is reviewed yet. To register the App, open http://localhost:${port}`);
  await new Promise((resolve) => process.once("SIGTERM", resolve).once("SIGINT", resolve));
  stopping.abort();
  server.close().closeAllConnections();
}

class SetUp {
  readonly #config: SetUpConfig;
  readonly #manifest: Manifest;
  readonly #octokit: ReturnType<typeof patientOctokit>;
  /** GitHub gives the credentials only once, so they are held here in case writing them fails. */
  readonly #registered = new Map<string, z.infer<typeof registeredSchema>>();

  constructor(config: SetUpConfig, signal: AbortSignal) {
    this.#config = config;
    this.#manifest = manifestFor(config);
    const log = pino({ enabled: false });
    this.#octokit = patientOctokit({ baseUrl: addressesOf(config).api, rateLimit: { until: 0 }, log, signal });
  }

  async answer(address: string): Promise<Answer> {
    const { origin, pathname, searchParams: query } = new URL(address);
    switch (pathname) {
      case "/probot": {
        const manifest = { redirect_url: `${origin}/probot/setup`, ...this.#manifest };
        const organisation = (query.get("organisation") ?? this.#config.GH_ORG ?? "").trim().replace(/^@/, "");
        return { status: 200, body: registrationPage(addressesOf(this.#config).site, manifest, organisation) };
      }
      case "/probot/setup":
        return this.#finish(query.get("code"));
      case "/ping":
        return { status: 200, body: "PONG" };
      case "/":
      case "/probot/import":
        return { status: 302, location: "/probot" };
      default:
        return { status: 404, body: messagePage("The App is not registered yet, so there is nothing here.") };
    }
  }

  async #finish(code: string | null): Promise<Answer> {
    if (!code) return { status: 400, body: messagePage("This address lacks the code that GitHub adds to it.") };
    try {
      assertEnvFileWritable();
      const app =
        this.#registered.get(code) ??
        registeredSchema.parse((await this.#octokit.apps.createFromManifest({ code })).data);
      this.#registered.set(code, app);
      addToEnvFile({ APP_ID: String(app.id), PRIVATE_KEY: app.pem, WEBHOOK_SECRET: app.webhook_secret });
      console.log("The App is registered. Install it, start again, and run `typemend doctor`.");
      return { status: 302, location: `${app.html_url}/installations/new` };
    } catch (error) {
      const cause = error instanceof Failure ? error.message : `GitHub gave no credentials (${messageOf(error)}).`;
      throw new Failure(`${cause} Reload this page to try again: its code is good for an hour.`);
    }
  }
}

function manifestFor({ TYPEMEND_PUBLIC_URL, WEBHOOK_PROXY_URL, WEBHOOK_PATH }: SetUpConfig): Manifest {
  const manifest = readManifest(fs.existsSync("app.yml") ? "app.yml" : OWN_MANIFEST);
  const url = TYPEMEND_PUBLIC_URL?.replace(/\/$/, "");
  const hook = WEBHOOK_PROXY_URL ?? (url && url + WEBHOOK_PATH);
  return {
    ...manifest,
    ...(url && { url }),
    ...(hook && { hook_attributes: { ...manifest.hook_attributes, url: hook } }),
  };
}
