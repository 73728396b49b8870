import { awaitedLater } from "../awaited-later.ts";
import { checkerBinary } from "./checker-binary.ts";
import { dataFolder } from "./data-folder.ts";
import { type DownloadSettings, readDownloadSettings } from "./download-settings.ts";
import type { Limits } from "./limits.ts";
import type { ModuleFiles } from "./module-files.ts";
import { openSandbox, type Sandbox, SYSTEM_PATH } from "./sandbox.ts";
import { type GoTools, toolchainChooser } from "./server-toolchains.ts";
import { Store } from "./store.ts";
import { findToolchain, type Toolchain, toolchainEnv } from "./toolchain.ts";

/** What a server builds other people's code with. It is set up once, at start-up. */
export interface BuildHost {
  toolchain: Toolchain;
  /** Resolves to the checker's path once it is compiled. */
  checker: Promise<string>;
  /** That toolchain and checker, or the newer ones that these files ask for, if the operator allows it. */
  toolsFor: (files: ModuleFiles, signal: AbortSignal) => Promise<GoTools>;
  sandbox?: Sandbox;
  store: Store;
  limits: Limits;
  /** What every tool is given. It holds no key, token or Go setting of the operator. */
  env: NodeJS.ProcessEnv;
  downloads: DownloadSettings;
}

export interface BuildHostOptions {
  env: NodeJS.ProcessEnv;
  isSandboxed: boolean;
  limits: Limits;
}

export async function openBuildHost({ env, isSandboxed, limits }: BuildHostOptions): Promise<BuildHost> {
  const store = new Store(dataFolder(env));
  const toolchain = await findToolchain(env);
  const sandbox = isSandboxed ? await openSandbox(toolchain, env) : undefined;
  const downloads = await readDownloadSettings(toolchain, env);
  const checker = awaitedLater(checkerBinary(toolchain, { env }));
  const own = awaitedLater(checker.then((program) => ({ toolchain, checker: program })));
  return {
    toolchain,
    checker,
    toolsFor: toolchainChooser(own, env, downloads),
    sandbox,
    store,
    limits,
    downloads,
    // With no HOME, Go keeps no telemetry, and neither Go nor git finds the operator's files.
    env: {
      ...toolchainEnv(toolchain, sandbox ? SYSTEM_PATH : env.PATH),
      ...(!sandbox && env.GOCACHE ? { GOCACHE: env.GOCACHE } : {}),
      GOMAXPROCS: env.GOMAXPROCS,
      GOENV: "off",
      GOPROXY: "off",
      GOPACKAGESDRIVER: "off",
      // Each checkout has a path of its own, and -trimpath keeps that out of the build cache's keys.
      GOFLAGS: "-buildvcs=false -modcacherw -trimpath",
    },
  };
}
