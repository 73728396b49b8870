import { Failure } from "../failure.ts";
import { type Command, type Finished, finish, isMissingProgram, start } from "./process.ts";

export interface GitOptions {
  cwd: string;
  input?: string | Buffer;
  signal?: AbortSignal;
  /** More settings. They travel in the environment, so they reach neither the disk nor the process list. */
  config?: Record<string, string>;
  /** An index other than the repository's own. */
  indexFile?: string;
  watch?: Command["watch"];
}

/** Git ran and refused. The message holds its own words. */
export class GitFailure extends Failure {}

const SAFE_CONFIG = {
  "core.hooksPath": "/dev/null",
  "core.fsmonitor": "false",
  "core.quotePath": "false",
  "core.longpaths": "true",
  "submodule.recurse": "false",
  "protocol.ext.allow": "never",
  "gc.auto": "0",
  "maintenance.auto": "false",
};
const SAFE_DIFF_FLAGS = ["--no-ext-diff", "--no-textconv", "--no-color", "--ignore-submodules=dirty"];

/** Commands that pass the content of work-tree files through filters. */
const FILTERING_COMMANDS = new Set(["diff", "status", "ls-files", "checkout", "read-tree", "hash-object"]);

/** Set by a hook that runs typemend, or by the user, these would point git away from `cwd` or change its output. */
const REDIRECTING_VARIABLE = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|EXTERNAL_DIFF|DIFF_OPTS|TRACE.*)$/;
const APP_SECRETS = ["PRIVATE_KEY", "WEBHOOK_SECRET"];

/** Runs git, starting no program that the repository names, and gives its output. `args[0]` is the git command. */
export async function git(args: readonly string[], options: GitOptions): Promise<Buffer> {
  const [command = "", ...rest] = args;
  const filters = FILTERING_COMMANDS.has(command) ? await disabledFilters(options) : {};
  const { status, stdout, stderr } = await runGit([command, ...(command === "diff" ? SAFE_DIFF_FLAGS : []), ...rest], {
    ...options,
    config: { ...options.config, ...filters },
  });
  if (status !== 0) throw new GitFailure(`\`git ${command}\` failed: ${stderr.toString().trim()}`);
  return stdout;
}

/** Asks a question that git may refuse, such as whether a ref exists. Gives the trimmed answer. */
export async function askGit(args: readonly string[], options: GitOptions): Promise<string | undefined> {
  try {
    return (await git(args, options)).toString().trim();
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

/** The paths that a git command lists under `-z`. */
export async function listedByGit(args: readonly string[], options: GitOptions): Promise<string[]> {
  return (await git(args, options)).toString().split("\0").filter(Boolean);
}

/** Git has no switch for all filters, so each one that is configured is emptied. */
async function disabledFilters({ cwd, signal }: GitOptions): Promise<Record<string, string>> {
  const { stdout } = await runGit(["config", "-z", "--name-only", "--get-regexp", "^filter\\."], { cwd, signal });
  const names = stdout.toString().split("\0").filter(Boolean);
  return Object.fromEntries(names.map((name) => [name, name.endsWith(".required") ? "false" : ""]));
}

async function runGit(args: readonly string[], options: GitOptions): Promise<Finished> {
  const { cwd, input, signal, config, indexFile, watch } = options;
  const env = { ...gitEnv(config), ...(indexFile ? { GIT_INDEX_FILE: indexFile } : {}) };
  try {
    return await finish(start({ program: "git", args, cwd, env, watch }, signal), input);
  } catch (error) {
    throw isMissingProgram(error) ? new Failure(`Cannot run \`git\` in ${cwd}. Install git 2.31 or later.`) : error;
  }
}

function gitEnv(config: Record<string, string> = {}): NodeJS.ProcessEnv {
  const inherited = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !REDIRECTING_VARIABLE.test(name) && !APP_SECRETS.includes(name)),
  );
  return {
    ...withGitConfig(inherited, { ...config, ...SAFE_CONFIG }),
    GIT_TERMINAL_PROMPT: "0",
    GIT_OPTIONAL_LOCKS: "0",
    LC_ALL: "C",
  };
}

/** Adds git settings to an environment, after those that it already carries. */
export function withGitConfig(env: NodeJS.ProcessEnv, config: Record<string, string>): NodeJS.ProcessEnv {
  const extended = { ...env };
  let count = Number(env.GIT_CONFIG_COUNT ?? 0);
  for (const [key, value] of Object.entries(config)) {
    extended[`GIT_CONFIG_KEY_${count}`] = key;
    extended[`GIT_CONFIG_VALUE_${count}`] = value;
    count++;
  }
  return { ...extended, GIT_CONFIG_COUNT: String(count) };
}

/** The setting that sends a GitHub token to URLs under `url`, and to no others. */
export function tokenConfig(url: string, token: string): Record<string, string> {
  const credentials = Buffer.from(`x-access-token:${token}`).toString("base64");
  return { [`http.${url}.extraHeader`]: `Authorization: Basic ${credentials}` };
}
