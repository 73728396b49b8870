import { once } from "node:events";
import path from "node:path";
import { Failure } from "../failure.ts";
import { checkerBinary } from "./checker-binary.ts";
import { dataFolder } from "./data-folder.ts";
import type { DownloadSettings } from "./download-settings.ts";
import { compareVersions, newestWanted, toolchainName } from "./go-version.ts";
import type { ModuleFiles } from "./module-files.ts";
import { run } from "./process.ts";
import { switchToolchain, type Toolchain } from "./toolchain.ts";

/** A toolchain, and the path of a checker that knows its language. */
export interface GoTools {
  toolchain: Toolchain;
  checker: string;
}

const FETCH_TIME_MS = 600_000;

/**
 * Chooses the Go for a checkout on a server. It is the server's own unless the operator has set `GOTOOLCHAIN` to let Go
 * switch: Go's default, `auto`, is not the operator's word. The checkout supplies only a version number.
 */
export function toolchainChooser(
  own: Promise<GoTools>,
  operator: NodeJS.ProcessEnv,
  downloads: DownloadSettings,
): (files: ModuleFiles, signal: AbortSignal) => Promise<GoTools> {
  const policy = operator.GOTOOLCHAIN ?? "";
  const fetched = new Map<string, Promise<GoTools>>();

  async function fetchTools(name: string): Promise<GoTools> {
    const GOPATH = path.join(dataFolder(operator), "toolchains");
    const env = { ...downloads.env, PATH: operator.PATH, GOPATH, GOENV: "off" };
    const timeout = AbortSignal.timeout(FETCH_TIME_MS);
    const toolchain = await switchToolchain(name, policy, env, timeout).catch((error: unknown) => {
      throw timeout.aborted ? new Failure(`${name} did not arrive in time.`) : error;
    });
    if (!toolchain) return own;
    // Go makes its downloads read-only, and the data folder has to stay removable.
    await run({ program: "chmod", args: ["-R", "u+w", GOPATH], cwd: "/", env: { PATH: process.env.PATH } });
    return { toolchain, checker: await checkerBinary(toolchain, { env: operator }) };
  }

  return async (files, signal) => {
    const wanted = /(^|\+)(auto|path)$/.test(policy) ? newestWanted(files) : undefined;
    if (!wanted || compareVersions(wanted.version, (await own).toolchain.version) <= 0) return own;
    const name = toolchainName(wanted.version);
    const tools = fetched.get(name) ?? fetchTools(name);
    fetched.set(name, tools);
    const chosen = tools.catch((error: unknown) => {
      fetched.delete(name);
      // Go then says which version the module needs, or does without one that was only preferred.
      if (error instanceof Failure) return own;
      throw error;
    });
    // Other reviews may be waiting for the same toolchain, so one that is stopped only stops waiting.
    signal.throwIfAborted();
    await Promise.race([chosen, once(signal, "abort")]);
    signal.throwIfAborted();
    return chosen;
  };
}
