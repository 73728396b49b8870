import { generateKeyPairSync, randomBytes, verify } from "node:crypto";
import fs from "node:fs";
import { parse } from "yaml";
import { Refusal } from "./http.ts";

export type Permissions = Record<string, "read" | "write">;

export interface Installation {
  id: number;
  account: string;
  permissions: Permissions;
  isSuspended?: boolean;
}

export interface Caller {
  kind: "anonymous" | "app" | "installation" | "user" | "workflow";
  login: string;
  permissions: Permissions;
  /** The id of the app that its check runs belong to. */
  appId?: number;
  installation?: Installation;
  /** The only repositories that the token opens. */
  repositoryIds?: number[];
  /** Until then the token has not reached all of GitHub, and is refused. */
  knownAt?: number;
  expiresAt?: number;
}

const ACTIONS_APP_ID = 15368;
const HOUR = 3_600_000;

/** The App is registered from the real manifest, so a permission or event that is missing there fails the tests. */
export const MANIFEST: { default_permissions: Permissions; default_events: string[] } = parse(
  fs.readFileSync(new URL("../../app.yml", import.meta.url), "utf8"),
);

const KEYS = generateKeyPairSync("rsa", { modulusLength: 2048 });

/** The registered App, its installations, and every token that has been handed out. */
export class RegisteredApp {
  readonly id = 4242;
  readonly slug = "typemend";
  readonly login = "typemend[bot]";
  readonly privateKey = KEYS.privateKey.export({ type: "pkcs1", format: "pem" }).toString();
  readonly installations = new Map<number, Installation>();
  readonly tokens = new Map<string, Caller>();
  /** The codes that registration has handed out. Each can be exchanged once for the credentials. */
  readonly manifestCodes = new Set<string>();
  /** What the App asks for, as its settings page has it now. */
  permissions = { ...MANIFEST.default_permissions };
  events = [...MANIFEST.default_events];
  /** For how long a new installation token is refused. */
  tokenLagMs = 0;

  installationToken(installation: Installation, permissions = installation.permissions, repositoryIds?: number[]) {
    const { id: appId, login } = this;
    const life = { knownAt: Date.now() + this.tokenLagMs, expiresAt: Date.now() + HOUR };
    const caller = { login, appId, installation, permissions, repositoryIds, ...life };
    return this.issue(`ghs_${appId}_`, { kind: "installation", ...caller });
  }

  /** A personal token. It cannot create check runs. */
  userToken(login: string) {
    return this.issue("ghp_", { kind: "user", login, permissions: { contents: "write", pull_requests: "write" } });
  }

  /** A workflow's `GITHUB_TOKEN`. */
  workflowToken(permissions: Permissions = { contents: "read", pull_requests: "write" }) {
    return this.issue("ghs_", { kind: "workflow", login: "github-actions[bot]", appId: ACTIONS_APP_ID, permissions });
  }

  /** Makes every installation token that is out answer 401, as after an hour. */
  expireTokens() {
    for (const caller of this.tokens.values()) if (caller.installation) caller.expiresAt = 0;
  }

  identify(authorization: string | undefined): Caller {
    if (!authorization) return { kind: "anonymous", login: "", permissions: {} };
    const [scheme, credential = ""] = authorization.split(" ");
    const token = /^basic$/i.test(scheme) ? atob(credential).replace(/^[^:]*:/, "") : credential;
    if (this.signed(token)) return { kind: "app", login: this.login, permissions: {} };
    const caller = this.tokens.get(token);
    const removed = caller?.installation && !this.installations.has(caller.installation.id);
    if (!caller || removed || (caller.expiresAt ?? Infinity) <= Date.now()) throw new Refusal(401, "Bad credentials");
    if ((caller.knownAt ?? 0) <= Date.now()) return caller;
    const isNarrowed = caller.permissions !== caller.installation?.permissions;
    throw isNarrowed ? new Refusal(403, "Resource not accessible by integration") : new Refusal(401, "Bad credentials");
  }

  private issue(prefix: string, caller: Caller) {
    const token = `${prefix}${randomBytes(12).toString("base64url")}.${randomBytes(12).toString("base64url")}`;
    this.tokens.set(token, caller);
    return token;
  }

  private signed(jwt: string) {
    const [header, payload, signature] = jwt.split(".");
    if (!signature) return false;
    const data = Buffer.from(`${header}.${payload}`);
    if (!verify("sha256", data, KEYS.publicKey, Buffer.from(signature, "base64url"))) return false;
    const { iss, exp } = JSON.parse(Buffer.from(payload, "base64url").toString());
    return Number(iss) === this.id && exp * 1000 > Date.now();
  }
}

export function allows(permissions: Permissions, name: string, level: string) {
  return permissions[name] === "write" || permissions[name] === level;
}
