import fs from "node:fs";
import path from "node:path";
import { checkerBinary } from "../../src/runner/checker-binary.ts";
import { findToolchain } from "../../src/runner/toolchain.ts";
import type { LocalGitHub } from "../local-github/index.ts";
import { AppProcess, startApp } from "./app-process.ts";

/** One machine's worth of the App: a data folder of its own that outlives restarts, and the processes that use it. */
export class Deployment {
  readonly data;
  private readonly env;
  private readonly processes: AppProcess[] = [];

  private constructor(
    private readonly github: LocalGitHub,
    env: NodeJS.ProcessEnv,
  ) {
    this.data = path.join(github.dir, "data");
    this.env = { TYPEMEND_DATA: this.data, ...env };
  }

  static async create(github: LocalGitHub, env: NodeJS.ProcessEnv = {}) {
    const deployment = new Deployment(github, env);
    const compiled = await checkerBinary(await findToolchain(process.env), { env: process.env });
    fs.cpSync(compiled, path.join(deployment.data, "checker", path.basename(compiled)));
    return deployment;
  }

  spawn(command: "serve" | "worker", env: NodeJS.ProcessEnv = {}) {
    return this.keep(new AppProcess(this.github, command, { ...this.env, ...env }));
  }

  async serve(env: NodeJS.ProcessEnv = {}) {
    return this.keep(await startApp(this.github, { ...this.env, ...env }));
  }

  async worker(env: NodeJS.ProcessEnv = {}) {
    const app = this.spawn("worker", env);
    await app.logs("Ready for jobs");
    return app;
  }

  /** Kills the processes, and stops the local GitHub. */
  async remove() {
    await Promise.all(this.processes.map((app) => app.stop("SIGKILL")));
    await this.github.stop();
  }

  private keep(app: AppProcess) {
    this.processes.push(app);
    return app;
  }
}
