import { createAppAuth } from "@octokit/auth-app";
import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import * as z from "zod";
import { statusOf } from "../repo.ts";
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
  /** The token of `octokit`, or a new one in its place. */
  token(options: { renew: boolean }): Promise<string>;
  readOnlyToken: () => Promise<string>;
}

export type Caller = Pick<ClientOptions, "signal" | "onRateLimited"> & { log: Logger };

/** The App was uninstalled or suspended. */
export class InstallationGone extends Error {
  override readonly name = "InstallationGone";
}

type Grant = { token: string; permissions?: Installation["permissions"] };

const THE_APP_ITSELF = 0;
const identitySchema = z.object({ id: z.number(), slug: z.string() });

export class GitHubApp {
  readonly #baseUrl: string;
  readonly #auth: ReturnType<typeof createAppAuth>;
  readonly #rateLimits = new Map<number, RateLimit>();
  #identity?: z.infer<typeof identitySchema>;

  constructor({ appId, privateKey, baseUrl }: AppCredentials) {
    this.#baseUrl = baseUrl;
    this.#auth = createAppAuth({ appId, privateKey });
  }

  /** Acts as the App itself. */
  octokit(caller: Caller): Octokit {
    const token = async (): Promise<string> => `Bearer ${(await this.#auth({ type: "app" })).token}`;
    return this.#client(THE_APP_ITSELF, caller, { token });
  }

  async identity(caller: Caller): Promise<{ id: number; slug: string }> {
    return (this.#identity ??= identitySchema.parse((await this.octokit(caller).apps.getAuthenticated()).data));
  }

  /** Each call gets a new token, which also shows what the installation permits now and whether it is still there. */
  async installation(id: number, caller: Caller): Promise<Installation> {
    const first = await this.#grant(id, caller);
    let current: string | undefined = first.token;
    const token = async ({ renew }: { renew: boolean }): Promise<string> => {
      if (renew || current === undefined) current = (await this.#grant(id, caller)).token;
      return current;
    };
    return {
      octokit: this.#client(id, caller, {
        token: async () => `token ${await token({ renew: false })}`,
        renew: () => void (current = undefined),
      }),
      permissions: first.permissions ?? {},
      token,
      readOnlyToken: async () => (await this.#grant(id, caller, { contents: "read" })).token,
    };
  }

  async #grant(id: number, caller: Caller, permissions?: { contents: "read" }): Promise<Grant> {
    try {
      return (await this.octokit(caller).apps.createInstallationAccessToken({ installation_id: id, permissions })).data;
    } catch (error) {
      if (statusOf(error) !== 404 && statusOf(error) !== 403) throw error;
      this.#rateLimits.delete(id);
      throw new InstallationGone(`Installation ${id} was removed or suspended`);
    }
  }

  #client(id: number, caller: Caller, credentials: ClientOptions["credentials"]): Octokit {
    const rateLimit = this.#rateLimits.get(id) ?? { until: 0 };
    this.#rateLimits.set(id, rateLimit);
    return patientOctokit({ ...caller, baseUrl: this.#baseUrl, credentials, rateLimit });
  }
}
