import { setMaxListeners } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Failure } from "../failure.ts";
import { checkerBinary } from "./checker-binary.ts";
import { dataFolder } from "./data-folder.ts";
import { finish, start, type Started } from "./process.ts";
import type { Runner, RunningTool } from "./runner.ts";
import { findToolchain, toolchainEnv } from "./toolchain.ts";

export interface RunnerOptions {
  root: string;
  signal?: AbortSignal;
  /** The code is a stranger's: it is confined to the checkout, and cgo does not run. */
  untrusted?: boolean;
  env?: NodeJS.ProcessEnv;
  /** Called before the checker is compiled, which takes some seconds on first use. */
  onCompile?: () => void;
}

const KEPT_CRASH_OUTPUT = 4000;

/** Opens a runner with the user's own Go settings and caches, and no sandbox. */
export async function openRunner(options: RunnerOptions): Promise<Runner> {
  const { untrusted = false, env: userEnv = process.env, onCompile } = options;
  const root = fs.realpathSync(options.root);
  const toolchain = await findToolchain(userEnv, untrusted ? undefined : root);
  const cache = path.join(dataFolder(userEnv), "facts");
  fs.mkdirSync(cache, { recursive: true });
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-")));
  const closing = new AbortController();
  const signal = AbortSignal.any([closing.signal, ...(options.signal ? [options.signal] : [])]);
  setMaxListeners(0, signal);
  const env = {
    ...userEnv,
    ...toolchainEnv(toolchain, userEnv.PATH),
    GOPACKAGESDRIVER: "off",
    GOFLAGS: `${toolchain.flags.replace("-mod=mod", "-mod=readonly")} -buildvcs=false`.trim(),
  };

  return {
    root,
    scratch,
    cache,
    allowsCgo: !untrusted,
    confined: untrusted,
    async startChecker() {
      const program = await checkerBinary(toolchain, { env: userEnv, signal, onCompile });
      return asRunningTool(start({ program, args: [], cwd: root, env }, signal));
    },
    downloadModules: () => Promise.resolve(undefined),
    async go(args, options) {
      const cwd = path.join(root, options.dir);
      const { status, stdout, stderr } = await finish(
        start({ program: toolchain.go, args, cwd, env: { ...env, ...options.env } }, signal),
      );
      return { ok: status === 0, stdout: stdout.toString(), stderr: stderr.toString() };
    },
    async close() {
      closing.abort(new Error("The runner was closed"));
      await fs.promises.rm(scratch, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}

function asRunningTool({ child, exit }: Started): RunningTool {
  let log = "";
  child.stderr.on("data", (chunk: Buffer) => (log = (log + chunk.toString()).slice(0, KEPT_CRASH_OUTPUT)));
  const ended = exit.then(
    ({ status, killedBy }) =>
      new Failure(
        `The checker stopped (${killedBy ?? `exit status ${String(status)}`}). ` +
          `Run the review again, and report it as a typemend bug if it stops again.\n${log}`.trim(),
      ),
    (reason: unknown) => reason as Error,
  );
  return { input: child.stdin, output: child.stdout, ended };
}
