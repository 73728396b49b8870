import fs from "node:fs/promises";
import path from "node:path";
import type { BuildHost } from "./build-host.ts";
import {
  borrowedBuildsEnv,
  type CacheOwner,
  type Caches,
  downloadsIn,
  leaseCaches,
  withBorrowedModules,
} from "./caches.ts";
import { type Checkout, checkOut } from "./checkout.ts";
import { type Downloader, downloadModules } from "./download.ts";
import type { FetchRequest } from "./fetch.ts";
import { tokenConfig } from "./git.ts";
import { LimitGuard } from "./limits.ts";
import { readModuleFiles, requirementsOf } from "./module-files.ts";
import { type PrivateAccess, withoutPrivateModules } from "./private-modules.ts";
import type { Runner } from "./runner.ts";
import { type Access, SYSTEM_PATH } from "./sandbox.ts";
import type { Command } from "./process.ts";
import { type Tidier, tidyModule } from "./tidy.ts";
import { createRunner, Tools, type Workplace } from "./tool-runner.ts";
import { toolchainEnv } from "./toolchain.ts";

export interface IsolatedRequest extends Omit<FetchRequest, "guard">, CacheOwner {
  signal: AbortSignal;
  repository: { id: number; defaultBranch: string; isPrivate: boolean };
  /** A token that can read the installation's repositories and do nothing else. */
  readOnlyToken: () => Promise<string>;
}

interface Folders {
  checkout: Checkout;
  caches: Caches;
  scratch: string;
  download: string;
}

/** Checks a commit out and opens a runner there, with the limits, the sandbox and caches that are this code's alone. */
export async function openIsolatedRunner(host: BuildHost, request: IsolatedRequest): Promise<Runner> {
  const guard = new LimitGuard(host.limits, request.signal);
  const releases: (() => Promise<void>)[] = [];
  const cleanUp = async (): Promise<void> => {
    guard.stop();
    await Promise.all(releases.splice(0).map((release) => release()));
  };
  try {
    const trustedBranch = mayHavePrivateCode(request) ? request.repository.defaultBranch : undefined;
    let token: Promise<string> | undefined;
    const readOnlyToken = (): Promise<string> => (token ??= request.readOnlyToken());
    const guarded = { ...request, readOnlyToken, guard, signal: guard.signal };
    const checkout = await checkOut({ ...guarded, trustedBranch, submoduleToken: readOnlyToken }, host.store);
    releases.push(checkout.remove);
    const caches = await leaseCaches(host.store, request, (release) => releases.push(release));
    const temporary = await host.store.leaseTemporary();
    releases.push(temporary.release);

    const [scratch, download] = [path.join(temporary.folder, "scratch"), path.join(temporary.folder, "download")];
    await Promise.all([fs.mkdir(scratch), fs.mkdir(download)]);
    const folders = { checkout, caches, scratch, download };
    const tools = new Tools(guard.signal, guard.watch);
    return createRunner(tools, { ...(await furnish(host, guarded, folders, tools)), cleanUp });
  } catch (error) {
    await cleanUp();
    throw error;
  }
}

function mayHavePrivateCode({ repository, fork }: IsolatedRequest): boolean {
  return repository.isPrivate && fork === undefined;
}

async function furnish(
  host: BuildHost,
  request: IsolatedRequest,
  folders: Folders,
  tools: Tools,
): Promise<Omit<Workplace, "cleanUp">> {
  const { checkout, caches, scratch, download } = folders;
  const { root } = checkout;
  const { gopath, build, borrowed } = caches;
  const submodules = checkout.submodules.filter(({ missing }) => !missing).map((submodule) => submodule.path);
  const { toolchain, checker } = await host.toolsFor(await readModuleFiles(root, tools.signal), tools.signal);
  const pinned =
    toolchain === host.toolchain ? {} : toolchainEnv(toolchain, host.sandbox ? SYSTEM_PATH : host.env.PATH);
  const env = { GOCACHE: build, ...host.env, ...pinned, GOPATH: gopath, TMPDIR: scratch };
  const enclose = (command: Command, access: Access): Command =>
    host.sandbox?.(command, { ...access, read: [toolchain.root, ...access.read] }) ?? command;

  const offline = { read: [root, gopath, checker, ...(borrowed ? [borrowed.build] : [])], write: [scratch, build] };
  const proxies = [...host.downloads.paths, ...(borrowed ? [downloadsIn(borrowed)] : [])];
  const online = { read: proxies, write: [download, gopath], network: true };
  const downloadEnv = {
    ...env,
    TMPDIR: download,
    GOCACHE: path.join(download, "cache"),
    GIT_ALLOW_PROTOCOL: "https:http",
  };
  const downloader: Downloader = {
    root,
    submodules,
    folder: download,
    env: withBorrowedModules(host.downloads.env, caches),
    privateAccess: privateAccess(host, request),
    signal: tools.signal,
    go: (args, cwd, settings) =>
      tools.run(enclose({ program: toolchain.go, args, cwd, env: { ...downloadEnv, ...settings } }, online)),
  };
  const tidier: Tidier = {
    root,
    confined: true,
    folder: download,
    go: (args, cwd, settings) => downloader.go(args, cwd, { ...withoutPrivateModules(downloader.env), ...settings }),
  };

  return {
    root,
    scratch,
    allowsCgo: host.sandbox !== undefined || request.fork === undefined,
    confined: true,
    submodules: () => Promise.resolve(checkout.submodules),
    go: toolchain.go,
    checker: () => Promise.resolve(checker),
    // Without the sandbox, the operator may have given all code one build cache.
    env: { ...env, ...(env.GOCACHE === build ? borrowedBuildsEnv(checker, caches) : {}) },
    enclose: (command) => enclose(command, offline),
    downloadModules: (options) => downloadModules(downloader, options),
    tidyModule: (options) => tidyModule(tidier, options),
  };
}

function privateAccess({ store }: BuildHost, request: IsolatedRequest): PrivateAccess | undefined {
  const { repository, cloneUrl, signal } = request;
  if (!mayHavePrivateCode(request)) return undefined;
  const readDefaultBranch = async (): Promise<Set<string>> => {
    const trusted = await checkOut(
      { ...request, head: `refs/heads/${repository.defaultBranch}`, base: undefined, skipsSubmodules: true },
      store,
    );
    const files = await readModuleFiles(trusted.root, signal).finally(trusted.remove);
    return new Set(requirementsOf(files).map((module) => module.path));
  };
  let allowed: Promise<Set<string>> | undefined;
  return {
    allowedModules: () => (allowed ??= readDefaultBranch()),
    gitConfig: async () => tokenConfig(new URL("/", cloneUrl).href, await request.readOnlyToken()),
  };
}
