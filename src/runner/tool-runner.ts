import { setMaxListeners } from "node:events";
import path from "node:path";
import { Failure } from "../failure.ts";
import { withRealNames } from "./overlay.ts";
import { type Command, finish, start, type Started } from "./process.ts";
import type { Runner, RunningTool, ToolResult } from "./runner.ts";

/** Where and how one review's tools run: all that differs between the user's machine and a server. */
export interface Workplace extends Pick<Runner, "root" | "scratch" | "allowsCgo" | "confined" | "submodules"> {
  /** The path of the `go` command. */
  go: string;
  checker: (signal: AbortSignal) => Promise<string>;
  env: NodeJS.ProcessEnv;
  /** Puts a command into the sandbox. */
  enclose?: (command: Command) => Command;
  downloadModules: Runner["downloadModules"];
  tidyModule: Runner["tidyModule"];
  /** Called once every process has ended. */
  cleanUp: () => Promise<void>;
}

const KEPT_CRASH_OUTPUT = 4000;

/** The processes of one review. They all end with the signal or with `close`. */
export class Tools {
  readonly signal: AbortSignal;
  readonly #closing = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  readonly #watch;

  constructor(signal?: AbortSignal, watch?: Command["watch"]) {
    this.signal = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
    this.#watch = watch;
    setMaxListeners(0, this.signal);
  }

  start(command: Command): Started {
    // Go takes `PWD` for the name of its folder. One that leads through a link would put our real paths outside the module.
    const env = { ...command.env, PWD: command.cwd };
    const started = start({ ...command, env, watch: this.#watch }, this.signal);
    const ended: Promise<unknown> = started.exit.catch(() => undefined).then(() => this.#running.delete(ended));
    this.#running.add(ended);
    return started;
  }

  async run(command: Command): Promise<ToolResult> {
    const { status, stdout, stderr } = await finish(this.start(command));
    return { ok: status === 0, stdout: stdout.toString(), stderr: stderr.toString() };
  }

  async close(): Promise<void> {
    this.#closing.abort(new Error("The runner was closed"));
    await Promise.all(this.#running);
  }
}

export function createRunner(tools: Tools, workplace: Workplace): Runner {
  const { root, scratch, allowsCgo, confined, env, downloadModules, tidyModule, submodules } = workplace;
  const enclose = workplace.enclose ?? ((command: Command): Command => command);
  return {
    root,
    scratch,
    allowsCgo,
    confined,
    downloadModules,
    tidyModule,
    submodules,
    async startChecker() {
      const program = await workplace.checker(tools.signal);
      return asRunningTool(tools.start(enclose({ program, args: [], cwd: root, env })));
    },
    async go(args, options) {
      const goEnv = { ...env, ...options.env, ...(allowsCgo ? {} : { CGO_ENABLED: "0" }) };
      const cwd = path.join(root, options.dir);
      const result = await tools.run(enclose({ program: workplace.go, args, cwd, env: goEnv }));
      return { ...result, stderr: await withRealNames(result.stderr, args, cwd) };
    },
    async close() {
      await tools.close();
      await workplace.cleanUp();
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
