import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import readline from "node:readline";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import type { LocalGitHub } from "../local-github/index.ts";
import type { Delivery } from "../local-github/webhooks.ts";
import { freePort } from "./services.ts";
import { until } from "./until.ts";

const LOCAL = {
  HOST: "127.0.0.1",
  PORT: "0",
  GOPROXY: "off",
  // Otherwise each repository compiles the standard library into a cache of its own.
  GOCACHE: execFileSync("go", ["env", "GOCACHE"], { encoding: "utf8" }).trim(),
  LOG_FORMAT: "json",
  LOG_LEVEL: "info",
  REDIS_URL: "",
  TYPEMEND_SANDBOX: "off",
  TYPEMEND_WORKER_PORT: "0",
};

/** The built `typemend serve` or `typemend worker`, as an operator runs it. The sandbox is off unless `env` says so. */
export class AppProcess {
  output = "";
  readonly exited;
  private readonly child;
  private readonly log = [];

  constructor(
    private readonly github: LocalGitHub,
    command: "serve" | "worker",
    env: NodeJS.ProcessEnv,
  ) {
    this.child = spawn(process.execPath, [path.join(PACKAGE_ROOT, "dist/cli.js"), command], {
      cwd: github.dir,
      env: { ...process.env, ...github.env, ...LOCAL, ...env },
    });
    for (const input of [this.child.stdout, this.child.stderr]) {
      readline.createInterface(input).on("line", (line) => {
        this.output += `${line}\n`;
        if (/^\{.*\}$/.test(line)) this.log.push(JSON.parse(line));
      });
    }
    this.exited = once(this.child, "close").then(([status]) => status as number | null);
  }

  logged(message: string, fields: object = {}) {
    return this.log.filter(
      (line) => line.msg === message && Object.entries(fields).every(([key, value]) => line[key] === value),
    );
  }

  /** Waits for such a line, and gives it. */
  logs(message: string, fields: object = {}) {
    return this.until(() => this.logged(message, fields)[0]);
  }

  /** Waits until the job for a delivery has ended for good, which is the way to see that it did nothing. */
  async handled(sending: Delivery | Promise<Delivery>) {
    const { guid, statusCode } = await sending;
    if (statusCode !== 200) throw new Error(`The App answered ${statusCode} to a webhook`);
    const sent = this.github.webhooks.deliveries.filter((delivery) => delivery.guid === guid).length;
    const ended = () => this.logged("Job ended", { delivery: guid }).filter(({ retryInMs }) => retryInMs === undefined);
    await this.until(() => ended().length >= sent);
  }

  async get(route: string) {
    const { port } = this.log.find(({ msg }) => msg.startsWith("Ready"));
    const response = await fetch(`http://127.0.0.1:${port}${route}`);
    return { status: response.status, text: await response.text() };
  }

  /** Resolves to the exit status. */
  stop(signal: NodeJS.Signals = "SIGTERM") {
    this.child.kill(signal);
    return this.exited;
  }

  private until<T>(condition: () => T) {
    return until(() => {
      const value = condition();
      if (!value && (this.child.exitCode ?? this.child.signalCode) !== null)
        throw new Error(`The App has ended:\n${this.output}`);
      return value;
    });
  }
}

/** Starts `serve`, points the local GitHub's webhooks at it, and waits for its start-up sweep. */
export async function startApp(github: LocalGitHub, env: NodeJS.ProcessEnv = {}) {
  // The sweep asks for failed deliveries, so the address has to be known first.
  const PORT = String(await freePort());
  github.webhooks.url = `http://127.0.0.1:${PORT}/api/github/webhooks`;
  const app = new AppProcess(github, "serve", { PORT, ...env });
  await app.logs("Sweep ended").catch((error) => app.stop("SIGKILL").then(() => Promise.reject(error)));
  return app;
}
