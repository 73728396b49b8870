import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";

export interface Command {
  program: string;
  args: readonly string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Shown the process as soon as it is started. */
  watch?: (child: ChildProcessWithoutNullStreams) => void;
}

export interface Started {
  child: ChildProcessWithoutNullStreams;
  /** How the process ended. Rejects with the abort reason, or with the system's error if it could not start. */
  exit: Promise<Exit>;
}

export interface Exit {
  status: number | null;
  killedBy: NodeJS.Signals | null;
}

export interface Finished extends Exit {
  stdout: Buffer;
  stderr: Buffer;
}

const HAS_PROCESS_GROUPS = process.platform !== "win32";

/** Starts a command in a process group of its own, so that nothing it starts outlives it or an abort. */
export function start({ program, args, cwd, env, watch }: Command, signal?: AbortSignal): Started {
  signal?.throwIfAborted();
  const child = spawn(program, args, { cwd, env, detached: HAS_PROCESS_GROUPS, windowsHide: true });
  // A broken pipe only means that the process has ended, which `exit` reports with the cause.
  child.stdin.on("error", () => undefined);
  watch?.(child);
  return { child, exit: supervise(child, signal) };
}

export function run(command: Command, signal?: AbortSignal): Promise<Finished> {
  return finish(start(command, signal));
}

/** Gives a started process its input and gathers its output. */
export async function finish({ child, exit }: Started, input?: string | Buffer): Promise<Finished> {
  const stdout = gather(child.stdout);
  const stderr = gather(child.stderr);
  child.stdin.end(input);
  return { ...(await exit), stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr) };
}

/** Windows ignores the case of a variable's name, and calls one `Path`. A copy of `process.env` does not know that. */
export function variableOf(env: NodeJS.ProcessEnv, name: string, platform = process.platform): string | undefined {
  if (platform !== "win32") return env[name];
  return env[name] ?? Object.entries(env).find(([other]) => other.toUpperCase() === name)?.[1];
}

export function isMissingProgram(error: unknown): boolean {
  return typeof error === "object" && error !== null && "code" in error && error.code === "ENOENT";
}

async function supervise(child: ChildProcessWithoutNullStreams, signal?: AbortSignal): Promise<Exit> {
  const kill = (): void => killGroup(child);
  signal?.addEventListener("abort", kill);
  child.once("exit", kill);
  try {
    await once(child, "close");
  } finally {
    signal?.removeEventListener("abort", kill);
  }
  signal?.throwIfAborted();
  return { status: child.exitCode, killedBy: child.signalCode };
}

function killGroup(child: ChildProcessWithoutNullStreams): void {
  if (child.pid === undefined) return;
  try {
    process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, "SIGKILL");
  } catch {
    // The group is already empty.
  }
}

function gather(stream: Readable): Buffer[] {
  const chunks: Buffer[] = [];
  stream.on("data", (chunk: Buffer) => chunks.push(chunk));
  return chunks;
}
