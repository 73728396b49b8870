import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { until } from "../support/until.ts";
import { APP_ROUTES } from "./api/apps.ts";
import { CHECK_ROUTES } from "./api/checks.ts";
import { GRAPHQL_ROUTES } from "./api/graphql.ts";
import { PULL_ROUTES } from "./api/pulls.ts";
import { REPOSITORY_ROUTES } from "./api/repos.ts";
import { type Installation, MANIFEST, type Permissions, RegisteredApp } from "./app.ts";
import { Faults } from "./faults.ts";
import { GIT_ROUTE, serveGit } from "./git-http.ts";
import type { Files } from "./git-store.ts";
import { found, Refusal, type Reply, router } from "./http.ts";
import { Repository } from "./repository.ts";
import { Webhooks } from "./webhooks.ts";

const route = router({ ...APP_ROUTES, ...REPOSITORY_ROUTES, ...PULL_ROUTES, ...CHECK_ROUTES, ...GRAPHQL_ROUTES });
const API_PREFIX = /^\/api(\/v3)?/;
/** Longer than any test, so that no request meets a connection just as it is closed. */
const KEEP_ALIVE_MS = 600_000;

/** A GitHub on 127.0.0.1, laid out as an Enterprise Server: real git repositories, the API, webhooks, and the refusals. */
export class LocalGitHub {
  readonly app = new RegisteredApp();
  readonly webhooks = new Webhooks();
  readonly faults = new Faults();
  readonly repositories = new Map<string, Repository>();
  /** Every request that was answered, as `METHOD /path`. The status of a dropped one is 0. */
  readonly requests: { request: string; status: number }[] = [];
  readonly dir = fs.mkdtempSync(path.join(os.tmpdir(), "typemend-github-"));
  private readonly server = http.createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    this.serve(request, response).catch((error) => response.destroy(error));
  });
  private lastId = 100;

  static async start() {
    const github = new LocalGitHub();
    await once(github.server.listen(0, "127.0.0.1"), "listening");
    return github;
  }

  async stop() {
    this.server.close();
    this.server.closeAllConnections();
    await once(this.server, "close");
    fs.rmSync(this.dir, { recursive: true, force: true });
  }

  get url() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  get apiUrl() {
    return `${this.url}/api/v3`;
  }

  /** The variables that point the App here. */
  get env() {
    return {
      APP_ID: String(this.app.id),
      PRIVATE_KEY: this.app.privateKey,
      WEBHOOK_SECRET: this.webhooks.secret,
      GHE_HOST: new URL(this.url).host,
      GHE_PROTOCOL: "http",
    };
  }

  /** Installs the App on an account, with the manifest's permissions and any more. */
  install(account: string, more: Permissions = {}) {
    const installation = { id: this.nextId(), account, permissions: { ...MANIFEST.default_permissions, ...more } };
    this.app.installations.set(installation.id, installation);
    return installation;
  }

  uninstall({ id }: Installation) {
    this.app.installations.delete(id);
    return this.webhooks.send("installation", { action: "deleted", installation: { id } });
  }

  /** Makes `OWNER/NAME` with these files on `main`, and installs the App on the owner if it is not there yet. */
  createRepository(fullName: string, files: Files, { isPrivate = false } = {}) {
    const [owner] = fullName.split("/");
    const installed = [...this.app.installations.values()].find(({ account }) => account === owner);
    const repository = new Repository(this, fullName, installed ?? this.install(owner), isPrivate);
    repository.commit(files);
    this.repositories.set(fullName, repository);
    return repository;
  }

  /** Waits until the function gives something, and gives that. It gives up once this GitHub has stopped. */
  until<T>(condition: () => T | false | undefined) {
    return until(() => {
      if (!this.server.listening) throw new Error(`The local GitHub stopped before ${condition}`);
      return condition();
    });
  }

  nextId() {
    return ++this.lastId;
  }

  private async serve(request: http.IncomingMessage, response: http.ServerResponse) {
    const url = new URL(request.url!, this.url);
    const line = `${request.method} ${url.pathname.replace(API_PREFIX, "")}`;
    const body = await buffer(request);
    const fault = await this.faults.meet(line);
    const perform = () => refusalAsReply(() => this.perform(request, url, line, body, response));
    if (fault?.performed && API_PREFIX.test(url.pathname)) perform();
    const reply = fault?.reply ?? perform();
    this.requests.push({ request: line, status: reply === "drop" ? 0 : (reply?.status ?? 200) });
    if (reply === "drop") response.destroy();
    else if (reply) send(response, reply);
  }

  /** Gives nothing when git has taken over the response. */
  private perform(request: http.IncomingMessage, url: URL, line: string, body: Buffer, response: http.ServerResponse) {
    const caller = this.app.identify(request.headers.authorization);
    if (API_PREFIX.test(url.pathname)) {
      const { handler, params } = route(line);
      return handler({ github: this, caller, url, params, body: JSON.parse(body.toString() || "{}") });
    }
    const repository = found(this.repositories.get(found(GIT_ROUTE.exec(url.pathname)?.groups).fullName));
    if (repository.isPrivate && caller.kind === "anonymous") throw new Refusal(401, "Requires authentication");
    repository.authorize(caller, "contents", "read");
    serveGit(repository.git, request, body, response);
    return undefined;
  }
}

function refusalAsReply(action: () => Reply | undefined): Reply | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Refusal)) return { status: 500, body: { message: `The local GitHub broke: ${error}` } };
    const headers = error.status === 401 ? { "www-authenticate": 'Basic realm="GitHub"' } : undefined;
    return { status: error.status, headers, body: { message: error.message, errors: error.errors } };
  }
}

function send(response: http.ServerResponse, { status = 200, headers, body }: Reply) {
  response
    .writeHead(status, { "content-type": "application/json; charset=utf-8", ...headers })
    .end(JSON.stringify(body));
}
