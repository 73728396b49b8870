import { createAppAuth } from "@octokit/auth-app";
import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import * as z from "zod";
import { unless } from "../repo.ts";
import { type Grant, KeptToken, untilAccepted } from "./kept-token.ts";
import { type ClientOptions, patientOctokit, type RateLimit } from "./patient-octokit.ts";

export interface AppCredentials {
  appId: number;
  privateKey: string;
  baseUrl: string;
}

/** One job's or sweep's access to an installation. */
export interface Installation {
  octokit: Octokit;
  permissions: Record<string, string | undefined>;
  /** The token of `octokit`. `wasRefused` says that the one given before did not work. */
  token(options: { wasRefused: boolean }): Promise<string>;
  readOnlyToken: () => Promise<string>;
}

export type Caller = Pick<ClientOptions, "signal" | "onRateLimited"> & { log: Logger };

/** The App was uninstalled or suspended. */
export class InstallationGone extends Error {
  override readonly name = "InstallationGone";
}

/** An installation's tokens. They hold what it granted when they were made, which `grants` describes. */
interface Tokens {
  grants: string;
  full: KeptToken;
  readOnly: KeptToken;
}

const THE_APP_ITSELF = 0;
const SCHEME = "token ";
const identitySchema = z.object({ id: z.number(), slug: z.string() });

export class GitHubApp {
  readonly #baseUrl: string;
  readonly #auth: ReturnType<typeof createAppAuth>;
  readonly #rateLimits = new Map<number, RateLimit>();
  readonly #tokens = new Map<number, Tokens>();
  #identity?: z.infer<typeof identitySchema>;

  constructor({ appId, privateKey, baseUrl }: AppCredentials) {
    this.#baseUrl = baseUrl;
    this.#auth = createAppAuth({ appId, privateKey });
  }

  /** Acts as the App itself. */
  octokit(caller: Caller): Octokit {
    const authorization = async (): Promise<string> => `Bearer ${(await this.#auth({ type: "app" })).token}`;
    return this.#client(THE_APP_ITSELF, caller, { authorization });
  }

  async identity(caller: Caller): Promise<{ id: number; slug: string }> {
    return (this.#identity ??= identitySchema.parse((await this.octokit(caller).apps.getAuthenticated()).data));
  }

  /** Asks what the installation permits now, and whether it is still there. Its tokens are kept from job to job. */
  async installation(id: number, caller: Caller): Promise<Installation> {
    const { apps } = this.octokit(caller);
    const { data } = await this.#whileInstalled(id, apps.getInstallation({ installation_id: id }));
    if (data.suspended_at) throw this.#gone(id);
    const { full, readOnly } = this.#tokensFor(id, JSON.stringify([data.permissions, data.updated_at]));
    const mint = async (permissions?: { contents: "read" }): Promise<Grant> =>
      (await this.#whileInstalled(id, apps.createInstallationAccessToken({ installation_id: id, permissions }))).data;

    let given = "";
    const token = async ({ wasRefused }: { wasRefused: boolean }): Promise<string> => {
      if (wasRefused) await full.afterRefusal(given, caller.signal);
      return (given = await full.get(mint));
    };
    await token({ wasRefused: false });
    return {
      octokit: this.#client(id, caller, {
        authorization: async () => SCHEME + (await full.get(mint)),
        recover: (refused) => full.afterRefusal(refused.slice(SCHEME.length), caller.signal),
      }),
      permissions: data.permissions,
      token,
      readOnlyToken: () => readOnly.get(async () => this.#onceAccepted(id, caller, await mint({ contents: "read" }))),
    };
  }

  #tokensFor(id: number, grants: string): Tokens {
    const kept = this.#tokens.get(id);
    const tokens = kept?.grants === grants ? kept : { grants, full: new KeptToken(), readOnly: new KeptToken() };
    this.#tokens.set(id, tokens);
    return tokens;
  }

  /** For a token that goes to a tool which does not try twice. A narrowed token is refused with a 403 at first. */
  async #onceAccepted(id: number, caller: Caller, grant: Grant): Promise<Grant> {
    const { apps } = this.#client(id, caller, { authorization: () => Promise.resolve(SCHEME + grant.token) });
    const use = (): Promise<unknown> => apps.listReposAccessibleToInstallation({ per_page: 1 });
    await untilAccepted(async () => (await unless(401, unless(403, use()))) !== undefined, caller.signal);
    return grant;
  }

  async #whileInstalled<Answer>(id: number, request: Promise<Answer>): Promise<Answer> {
    const answer = await unless(404, unless(403, request));
    if (answer === undefined) throw this.#gone(id);
    return answer;
  }

  #gone(id: number): InstallationGone {
    this.#rateLimits.delete(id);
    this.#tokens.delete(id);
    return new InstallationGone(`Installation ${id} was removed or suspended`);
  }

  #client(id: number, caller: Caller, credentials: ClientOptions["credentials"]): Octokit {
    const rateLimit = this.#rateLimits.get(id) ?? { until: 0 };
    this.#rateLimits.set(id, rateLimit);
    return patientOctokit({ ...caller, baseUrl: this.#baseUrl, credentials, rateLimit });
  }
}
