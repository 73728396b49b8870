import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { checkerBinary } from "./checker-binary.ts";
import { localSubmodules } from "./gitlinks.ts";
import { compareVersions, newestWanted } from "./go-version.ts";
import { readModuleFiles } from "./module-files.ts";
import { variableOf } from "./process.ts";
import type { Runner, Submodule } from "./runner.ts";
import { type Tidier, tidyModule } from "./tidy.ts";
import { createRunner, Tools } from "./tool-runner.ts";
import { findToolchain, type Toolchain, toolchainEnv } from "./toolchain.ts";

export interface RunnerOptions {
  root: string;
  signal?: AbortSignal;
  /** The code is a stranger's: it is confined to the checkout, and cgo does not run. */
  untrusted?: boolean;
  env?: NodeJS.ProcessEnv;
  /** The value of Go's `-mod` flag. */
  mod?: string;
  /** What `checkOut` made of them. Without this, they are taken as they are on disk. */
  submodules?: Submodule[];
  /** Called before the checker is compiled, which takes some seconds on first use. */
  onCompile?: () => void;
}

const GITHUB_CREDENTIAL = /^(GH|GITHUB|ACTIONS|INPUT)_.*TOKEN$/;

/** Opens a runner with the user's own Go settings and caches, and no sandbox. */
export async function openRunner(options: RunnerOptions): Promise<Runner> {
  const { untrusted = false, env = process.env, onCompile } = options;
  const root = fs.realpathSync.native(options.root);
  const { toolchain, isShared } = await projectToolchain(root, env, options.signal);
  const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-")));
  const flags = options.mod ? `${toolchain.flags} -mod=${options.mod}` : toolchain.flags;

  const go = isShared ? toolchain.go : "go";
  const goEnv = {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !(untrusted && GITHUB_CREDENTIAL.test(name)))),
    ...(isShared ? toolchainEnv(toolchain, variableOf(env, "PATH")) : {}),
    GOPACKAGESDRIVER: "off",
    // A review must not rewrite go.mod, which -mod=mod would allow.
    GOFLAGS: `${flags.replaceAll("-mod=mod", "-mod=readonly")} -buildvcs=false`.trim(),
  };
  const tools = new Tools(options.signal);
  const tidier: Tidier = {
    root,
    confined: untrusted,
    folder: scratch,
    go: (args, cwd, settings) => tools.run({ program: go, args, cwd, env: { ...goEnv, ...settings } }),
  };

  return createRunner(tools, {
    root,
    scratch,
    allowsCgo: !untrusted,
    confined: untrusted,
    go,
    checker: (signal) => checkerBinary(toolchain, { env, signal, onCompile }),
    env: goEnv,
    submodules: () => Promise.resolve(options.submodules ?? localSubmodules(root, options.signal)),
    downloadModules: () => Promise.resolve(undefined),
    tidyModule: (request) => tidyModule(tidier, request),
    cleanUp: () => fs.promises.rm(scratch, { recursive: true, force: true }),
  });
}

/** The newest Go that the project would use. Unless all its modules share that one, `go` chooses for each. */
async function projectToolchain(
  root: string,
  env: NodeJS.ProcessEnv,
  signal?: AbortSignal,
): Promise<{ toolchain: Toolchain; isShared: boolean }> {
  const [atRoot, files] = await Promise.all([
    findToolchain(env, { project: root, signal }),
    readModuleFiles(root, signal),
  ]);
  const wanted = newestWanted(files);
  const isEnough = !wanted || wanted.dir === "." || compareVersions(wanted.version, atRoot.version) <= 0;
  const toolchain = isEnough ? atRoot : await findToolchain(env, { project: path.join(root, wanted.dir), signal });
  return { toolchain, isShared: toolchain.root === atRoot.root };
}
