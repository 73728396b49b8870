import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import { checkerBinary } from "../../src/runner/checker-binary.ts";
import { findToolchain } from "../../src/runner/toolchain.ts";
import type { LocalGitHub } from "../local-github/index.ts";
import { freePort } from "./services.ts";
import { until } from "./until.ts";

type LogLine = Record<string, unknown> & { msg: string };

/** The built `typemend serve` or `typemend worker`, as an operator runs it. */
export class AppProcess {
  output = "";
  readonly child;
  readonly exited;

  constructor(command: "serve" | "worker", env: NodeJS.ProcessEnv, cwd: string) {
    this.child = spawn(process.execPath, [path.join(PACKAGE_ROOT, "dist/cli.js"), command], { env, cwd });
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on("data", (text) => (this.output += text));
    this.exited = once(this.child, "close").then(([status]) => status as number | null);
  }

  get log(): LogLine[] {
    return this.output.match(/^\{.*\}$/gm)?.map((line) => JSON.parse(line)) ?? [];
  }

  get port() {
    return this.log.find(({ msg }) => msg.startsWith("Ready"))?.port;
  }

  /** Waits for a log line with these fields. */
  logged(fields: Partial<LogLine>) {
    return until(() => {
      const found = this.log.find((line) => Object.entries(fields).every(([name, value]) => line[name] === value));
      if (!found && this.child.exitCode !== null) throw new Error(`The App has ended:\n${this.output}`);
      return found;
    });
  }

  async get(route: string) {
    const response = await fetch(`http://127.0.0.1:${this.port}${route}`);
    return { status: response.status, text: await response.text() };
  }

  end(signal: NodeJS.Signals) {
    this.child.kill(signal);
    return this.exited;
  }
}

/** One machine's worth of the App: a data folder that outlives restarts, and the processes that use it. */
export class Deployment {
  readonly data = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-app-")));
  private readonly processes: AppProcess[] = [];
  private readonly env;

  private constructor(
    private readonly github: LocalGitHub,
    env: NodeJS.ProcessEnv,
  ) {
    this.env = {
      ...github.env,
      PATH: process.env.PATH,
      HOST: "127.0.0.1",
      PORT: "0",
      GOPROXY: "off",
      GOCACHE: execFileSync("go", ["env", "GOCACHE"], { encoding: "utf8" }).trim(),
      TYPEMEND_DATA: this.data,
      TYPEMEND_SANDBOX: "off",
      TYPEMEND_WORKER_PORT: "0",
      ...env,
    };
  }

  static async create(github: LocalGitHub, env: NodeJS.ProcessEnv = {}) {
    const deployment = new Deployment(github, env);
    const compiled = await checkerBinary(await findToolchain(process.env), { env: process.env });
    fs.cpSync(compiled, path.join(deployment.data, "checker", path.basename(compiled)));
    return deployment;
  }

  spawn(command: "serve" | "worker", env: NodeJS.ProcessEnv = {}) {
    const app = new AppProcess(command, { ...this.env, ...env }, this.data);
    this.processes.push(app);
    return app;
  }

  /** Starts `serve` and has the local GitHub send its webhooks there. */
  async serve(env: NodeJS.ProcessEnv = {}) {
    // The start-up sweep asks for failed deliveries, so the address has to be known first.
    const PORT = String(await freePort());
    const app = this.spawn("serve", { PORT, ...env });
    this.github.webhooks.url = `http://127.0.0.1:${PORT}/api/github/webhooks`;
    await app.logged({ msg: "Sweep ended" });
    return app;
  }

  async worker(env: NodeJS.ProcessEnv = {}) {
    const app = this.spawn("worker", env);
    await app.logged({ msg: "Ready for jobs" });
    return app;
  }

  async remove() {
    await Promise.all(this.processes.map((app) => app.end("SIGKILL")));
    fs.rmSync(this.data, { recursive: true, force: true, maxRetries: 5 });
  }
}
