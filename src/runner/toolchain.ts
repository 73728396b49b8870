import path from "node:path";
import { Failure } from "../failure.ts";
import { minorOf } from "./go-version.ts";
import { type Finished, isMissingProgram, run, variableOf } from "./process.ts";

export interface Toolchain {
  /** Such as `go1.26.1`. */
  version: string;
  /** `GOROOT`. */
  root: string;
  /** The `go` command inside the root, which never switches to another version under `toolchainEnv`. */
  go: string;
  /** The user's `GOFLAGS`, from the environment or from `go env -w`. */
  flags: string;
  /** The user's `GOTOOLCHAIN`, likewise. */
  policy: string;
}

export interface Lookup {
  /** A project's folder, to take the version that `go` would switch to there. */
  project?: string;
  /** Go may download a toolchain before it answers. */
  signal?: AbortSignal;
}

/** The first that knows `GOTOOLCHAIN`. */
const OLDEST_MINOR_VERSION = 21;
const REMEDY = `typemend needs Go 1.${OLDEST_MINOR_VERSION} or later: install it from https://go.dev/dl and put it on the PATH.`;

export async function findToolchain(env: NodeJS.ProcessEnv, { project, signal }: Lookup = {}): Promise<Toolchain> {
  const outsideAnyModule = path.parse(process.execPath).root;
  const { status, stdout, stderr } = await askGo(env, project ?? outsideAnyModule, signal);
  // The review then reports what is wrong with the module, in Go's words.
  if (status !== 0 && project !== undefined) return findToolchain(env, { signal });
  if (status !== 0) {
    const policy = variableOf(env, "GOTOOLCHAIN");
    const remedy = policy && /toolchain/i.test(String(stderr)) ? `Check GOTOOLCHAIN, which is \`${policy}\`.` : REMEDY;
    throw new Failure(`\`go env\` failed: ${stderr.toString().trim()}\n${remedy}`);
  }

  const [version = "", root = "", flags = "", policy = ""] = stdout.toString().split(/\r?\n/);
  if (minorOf(version) < OLDEST_MINOR_VERSION)
    throw new Failure(`The installed Go is ${version || "too old"}. ${REMEDY}`);
  return { version, root, go: path.join(root, "bin", "go"), flags, policy };
}

/** Finds the toolchain of this name, such as `go1.27.3`, wherever the policy lets Go look. Nothing if that is nowhere. */
export async function switchToolchain(
  name: string,
  policy: string,
  env: NodeJS.ProcessEnv,
  signal?: AbortSignal,
): Promise<Toolchain | undefined> {
  if (policy === "local") return undefined;
  return findToolchain({ ...env, GOTOOLCHAIN: policy.endsWith("path") ? `${name}+path` : name }, { signal });
}

/** Pins every `go` that a tool starts to this toolchain, whatever `go.mod` asks for. */
export function toolchainEnv({ root, version }: Toolchain, searchPath = ""): NodeJS.ProcessEnv {
  const PATH = path.join(root, "bin") + path.delimiter + searchPath;
  // The checker may be built by a newer Go, and build lines such as `go1.27` are about this one.
  return { PATH, GOROOT: root, GOTOOLCHAIN: "local", TYPEMEND_GO_VERSION: version };
}

async function askGo(env: NodeJS.ProcessEnv, cwd: string, signal?: AbortSignal): Promise<Finished> {
  try {
    return await run(
      { program: "go", args: ["env", "GOVERSION", "GOROOT", "GOFLAGS", "GOTOOLCHAIN"], cwd, env },
      signal,
    );
  } catch (error) {
    throw isMissingProgram(error) ? new Failure(`\`go\` is not on the PATH. ${REMEDY}`) : error;
  }
}
