import path from "node:path";
import { Failure } from "../failure.ts";
import { type Finished, isMissingProgram, run } from "./process.ts";

export interface Toolchain {
  /** Such as `go1.26.1`. */
  version: string;
  /** `GOROOT`. */
  root: string;
  /** The `go` command inside the root, which never switches to another version under `toolchainEnv`. */
  go: string;
  /** The user's `GOFLAGS`, from the environment or from `go env -w`. */
  flags: string;
}

const OLDEST_MINOR_VERSION = 26;
const REMEDY = `typemend needs Go 1.${OLDEST_MINOR_VERSION} or later: install it from https://go.dev/dl and put it on the PATH.`;

/** Finds the machine's Go. Given the user's own project, it takes the version that `go` would switch to there. */
export async function findToolchain(env: NodeJS.ProcessEnv, project?: string): Promise<Toolchain> {
  const outsideAnyModule = path.parse(process.execPath).root;
  const { status, stdout, stderr } = await askGo(env, project ?? outsideAnyModule);
  if (status !== 0 && project !== undefined) return findToolchain(env);
  if (status !== 0) throw new Failure(`\`go env\` failed: ${stderr.toString().trim()}\n${REMEDY}`);

  const [version = "", root = "", flags = ""] = stdout.toString().split(/\r?\n/);
  const minor = Number(/go1\.(\d+)/.exec(version)?.[1] ?? 0);
  if (minor < OLDEST_MINOR_VERSION) throw new Failure(`The installed Go is ${version || "too old"}. ${REMEDY}`);
  return { version, root, go: path.join(root, "bin", "go"), flags };
}

/** Pins every `go` that a tool starts to this toolchain, whatever `go.mod` asks for. */
export function toolchainEnv({ root }: Toolchain, searchPath = ""): NodeJS.ProcessEnv {
  return { PATH: path.join(root, "bin") + path.delimiter + searchPath, GOROOT: root, GOTOOLCHAIN: "local" };
}

async function askGo(env: NodeJS.ProcessEnv, cwd: string): Promise<Finished> {
  try {
    return await run({ program: "go", args: ["env", "GOVERSION", "GOROOT", "GOFLAGS"], cwd, env });
  } catch (error) {
    throw isMissingProgram(error) ? new Failure(`\`go\` is not on the PATH. ${REMEDY}`) : error;
  }
}
