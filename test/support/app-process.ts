import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import readline from "node:readline";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import type { LocalGitHub } from "../local-github/index.ts";
import type { Delivery } from "../local-github/webhooks.ts";

export type AppProcess = Awaited<ReturnType<typeof startApp>>;

/** Starts the built App as an operator would, without its sandbox, and points the local GitHub's webhooks at it. */
export async function startApp(github: LocalGitHub, env: NodeJS.ProcessEnv = {}) {
  const local = { HOST: "127.0.0.1", PORT: "0", TYPEMEND_SANDBOX: "off", GOPROXY: "off", REDIS_URL: "" };
  const logging = { LOG_LEVEL: "info", LOG_FORMAT: "json" };
  // Otherwise each repository compiles the standard library into a cache of its own.
  const GOCACHE = execFileSync("go", ["env", "GOCACHE"], { encoding: "utf8" }).trim();
  const child = spawn(process.execPath, [path.join(PACKAGE_ROOT, "dist/cli.js"), "serve"], {
    cwd: github.dir,
    env: { ...process.env, ...github.env, ...local, ...logging, GOCACHE, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const log = [];
  readline.createInterface(child.stdout).on("line", (line) => log.push(JSON.parse(line)));

  const logged = (message: string, fields: object = {}) =>
    log.filter((line) => line.msg === message && Object.entries(fields).every(([key, value]) => line[key] === value));
  const until = <T>(condition: () => T) =>
    github.until(() => {
      if (child.exitCode !== null) throw new Error(`The App exited with status ${child.exitCode}`);
      return condition();
    });

  const { port, path: webhookPath } = await until(() => logged("Ready for webhooks")[0]);
  await until(() => logged("Sweep ended")[0]);
  github.webhooks.url = `http://127.0.0.1:${port}${webhookPath}`;

  return {
    port,
    logged,

    /** Waits until the job for a delivery has ended for good, which is the way to see that it did nothing. */
    async handled(sending: Delivery | Promise<Delivery>) {
      const { guid, statusCode } = await sending;
      if (statusCode !== 200) throw new Error(`The App answered ${statusCode} to a webhook`);
      const sent = github.webhooks.deliveries.filter((delivery) => delivery.guid === guid).length;
      const ended = () => logged("Job ended", { delivery: guid }).filter(({ retryInMs }) => retryInMs === undefined);
      await until(() => ended().length >= sent);
    },

    async stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
  };
}
