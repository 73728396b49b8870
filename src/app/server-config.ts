import { createPrivateKey } from "node:crypto";
import fs from "node:fs";
import { getPrivateKey } from "@probot/get-private-key";
import * as z from "zod";
import { Failure, messageOf } from "../failure.ts";
import { LIMITS, type Limits } from "../runner/limits.ts";
import { proxyFor } from "../github/client/proxied-fetch.ts";
import type { AppCredentials } from "../github/client/github-app.ts";

const DEFAULT_WEBHOOK_PATH = "/api/github/webhooks";

/** Probot's default, with which anybody can sign a webhook. */
const PUBLIC_SECRET = "development";

const port = z.coerce.number().int().min(0).max(65535);
const amount = z.coerce.number().positive().max(2_000_000);

const variablesSchema = z.object({
  APP_ID: z.coerce.number().int().positive(),
  WEBHOOK_SECRET: z.string().optional(),
  WEBHOOK_PATH: z.string().startsWith("/").default(DEFAULT_WEBHOOK_PATH),
  WEBHOOK_PROXY_URL: z.url().optional(),
  HOST: z.string().default("localhost"),
  PORT: port.default(3000),
  GHE_HOST: z
    .string()
    .regex(/^[^/\s]+$/, "expected a host name with no scheme or path")
    .optional(),
  GHE_PROTOCOL: z.enum(["https", "http"]).default("https"),
  REDIS_URL: z.url({ protocol: /^rediss?$/ }).optional(),
  LOG_LEVEL: z.enum(["trace", "debug", "info", "warn", "error", "fatal", "silent"]).default("info"),
  LOG_FORMAT: z.enum(["json", "pretty"]).optional(),
  LOG_LEVEL_IN_STRING: z.stringbool().default(false),
  LOG_MESSAGE_KEY: z.string().default("msg"),
  SENTRY_DSN: z.string().optional(),
  TYPEMEND_SANDBOX: z.enum(["on", "off"]).default("on"),
  TYPEMEND_CONCURRENCY: z.coerce.number().int().min(0).default(2),
  TYPEMEND_DRAIN_SECONDS: z.coerce.number().min(0).max(86_400).default(60),
  TYPEMEND_MAX_DISK_MB: amount.default(20_480),
  TYPEMEND_WORKER_PORT: port.optional(),
});

const setUpSchema = variablesSchema
  .pick({ WEBHOOK_PATH: true, WEBHOOK_PROXY_URL: true, HOST: true, PORT: true, GHE_HOST: true, GHE_PROTOCOL: true })
  .extend({
    GH_ORG: z.string().optional(),
    TYPEMEND_PUBLIC_URL: z.url({ protocol: /^https?$/, error: "it has to start with https://" }).optional(),
  });

export type SetUpConfig = z.infer<typeof setUpSchema>;

export type ServerConfig = z.infer<typeof variablesSchema> & {
  credentials: AppCredentials;
  limits: Limits;
  /** The whole environment, from which the runner picks the operator's Go settings. */
  env: NodeJS.ProcessEnv;
};

/** The environment, with what it lacks from the `.env` file that set-up mode writes. */
export function serverEnv(): NodeJS.ProcessEnv {
  if (fs.existsSync(".env")) process.loadEnvFile();
  return withoutEmpty(process.env);
}

export function readServerConfig(environment: NodeJS.ProcessEnv): ServerConfig {
  const env = withoutEmpty(environment);
  const variables = parse(variablesSchema, env);
  const { APP_ID, TYPEMEND_CONCURRENCY, REDIS_URL } = variables;
  if (TYPEMEND_CONCURRENCY === 0 && !REDIS_URL) {
    throw new Failure("With TYPEMEND_CONCURRENCY=0 and no REDIS_URL, nothing would run the reviews. Change either.");
  }
  const baseUrl = addressesOf(variables).api;
  proxyFor(baseUrl);
  return {
    ...variables,
    credentials: { appId: APP_ID, privateKey: readKey(env), baseUrl },
    limits: readLimits(env),
    env,
  };
}

/** What set-up mode reads. It has no credentials yet. */
export function readSetUpConfig(environment: NodeJS.ProcessEnv): SetUpConfig {
  return parse(setUpSchema, withoutEmpty(environment));
}

export function addressesOf({ GHE_HOST, GHE_PROTOCOL }: Pick<ServerConfig, "GHE_HOST" | "GHE_PROTOCOL">): {
  site: string;
  api: string;
} {
  if (!GHE_HOST) return { site: "https://github.com", api: "https://api.github.com" };
  return { site: `${GHE_PROTOCOL}://${GHE_HOST}`, api: `${GHE_PROTOCOL}://${GHE_HOST}/api/v3` };
}

export function webhookSecret({ WEBHOOK_SECRET }: ServerConfig): string {
  if (WEBHOOK_SECRET?.trim() && WEBHOOK_SECRET !== PUBLIC_SECRET) return WEBHOOK_SECRET;
  throw new Failure(
    `WEBHOOK_SECRET is ${WEBHOOK_SECRET === PUBLIC_SECRET ? "Probot's default" : "not set"}, so anybody could send ` +
      "webhooks. Make one with `openssl rand -hex 32`, and set it both here and in the App's settings on GitHub.",
  );
}

/** Compose and `.env` files often leave a variable empty to mean unset. */
function withoutEmpty(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([, value]) => value));
}

function parse<T>(schema: z.ZodType<T>, env: NodeJS.ProcessEnv): T {
  const result = schema.safeParse(env);
  if (result.success) return result.data;
  const mistakes = result.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return env[name] === undefined ? `${name} is not set.` : `${name} is not valid (${message}).`;
  });
  throw new Failure(`${mistakes.join(" ")} docs/operating.md describes every variable.`);
}

function readLimits(env: NodeJS.ProcessEnv): Limits {
  const shape = Object.values(LIMITS).map(({ variable, standard }) => [variable, amount.default(standard)] as const);
  const values = parse(z.object(Object.fromEntries(shape)), env);
  return Object.fromEntries(Object.entries(LIMITS).map(([name, { variable }]) => [name, values[variable]])) as Limits;
}

function readKey(env: NodeJS.ProcessEnv): string {
  const remedy = "Set PRIVATE_KEY to the text of the App's .pem file, or PRIVATE_KEY_PATH to its path.";
  try {
    const key = getPrivateKey({ env });
    if (key === null) throw new Error("none is set");
    createPrivateKey(key);
    return key;
  } catch (error) {
    throw new Failure(`Cannot read the App's private key: ${messageOf(error)}\n${remedy}`);
  }
}
