import path from "node:path";
import { fileURLToPath } from "node:url";
import * as z from "zod";
import { Failure } from "../failure.ts";
import { run } from "./process.ts";
import type { Toolchain } from "./toolchain.ts";

/** The operator's settings for fetching modules. No other step gets any of them. */
export interface DownloadSettings {
  env: NodeJS.ProcessEnv;
  /** The files and folders that `env` names, which the sandbox has to show. */
  paths: string[];
}

const GO_SETTINGS = ["GOPROXY", "GOPRIVATE", "GONOPROXY", "GOSUMDB", "GONOSUMDB", "GOINSECURE", "GOVCS"];
const PATH_VARIABLES = ["SSL_CERT_FILE", "SSL_CERT_DIR", "GIT_SSL_CAINFO", "GIT_SSL_CAPATH", "NETRC"];
const UNCONFIGURED = { GOENV: "off", GOTOOLCHAIN: "local" };
const NETWORK_VARIABLE = /^((https?|all|no)_proxy|GIT_CONFIG_(COUNT|KEY_\d+|VALUE_\d+))$/i;

export async function readDownloadSettings(
  toolchain: Toolchain,
  operator: NodeJS.ProcessEnv,
): Promise<DownloadSettings> {
  const isPassedOn = (name: string): boolean =>
    GO_SETTINGS.includes(name) || PATH_VARIABLES.includes(name) || NETWORK_VARIABLE.test(name);
  const env: NodeJS.ProcessEnv = {
    GOPROXY: await defaultProxy(toolchain),
    GOVCS: "*:git",
    // These include the settings from `go env -w`.
    ...(await changedSettings(toolchain, operator)),
    ...Object.fromEntries(Object.entries(operator).filter(([name, value]) => value && isPassedOn(name))),
  };
  const proxyFolders = (env.GOPROXY ?? "").split(/[,|]/).filter((proxy) => proxy.startsWith("file://"));
  const namedPaths = PATH_VARIABLES.flatMap((name) => env[name]?.split(path.delimiter) ?? []);
  return {
    env,
    paths: [...proxyFolders.map((url) => fileURLToPath(url)), ...namedPaths.filter((file) => path.isAbsolute(file))],
  };
}

/** `go env -changed` would say, but only from Go 1.23. */
async function changedSettings(toolchain: Toolchain, operator: NodeJS.ProcessEnv): Promise<Record<string, string>> {
  const [actual, standard] = await Promise.all([
    goEnv(toolchain, GO_SETTINGS, { ...operator, GOTOOLCHAIN: "local" }),
    goEnv(toolchain, GO_SETTINGS, UNCONFIGURED),
  ]);
  return Object.fromEntries(Object.entries(actual).filter(([name, value]) => value !== standard[name]));
}

/** Go's own, without `direct`, with which a `go.mod` can send the server to any host. That is the operator's to allow. */
async function defaultProxy(toolchain: Toolchain): Promise<string> {
  const { GOPROXY = "" } = await goEnv(toolchain, ["GOPROXY"], UNCONFIGURED);
  return (
    GOPROXY.split(/[,|]/)
      .filter((proxy) => proxy !== "direct")
      .join(",") || "off"
  );
}

async function goEnv(
  { go, root }: Toolchain,
  names: string[],
  env: NodeJS.ProcessEnv,
): Promise<Record<string, string>> {
  const args = ["env", "-json", ...names];
  const { status, stdout, stderr } = await run({ program: go, args, cwd: root, env });
  if (status !== 0) throw new Failure(`\`go env\` failed: ${stderr.toString().trim()}`);
  return z.record(z.string(), z.string()).parse(JSON.parse(stdout.toString()));
}
