import fs from "node:fs/promises";
import path from "node:path";
import type { BuildHost } from "./build-host.ts";
import { checkOut } from "./checkout.ts";
import { type Downloader, downloadModules } from "./download.ts";
import type { FetchRequest } from "./fetch.ts";
import { tokenConfig } from "./git.ts";
import { localSubmodules } from "./gitlinks.ts";
import { LimitGuard } from "./limits.ts";
import { readModuleFiles, requirementsOf } from "./module-files.ts";
import type { PrivateAccess } from "./private-modules.ts";
import type { Runner } from "./runner.ts";
import type { Access } from "./sandbox.ts";
import type { Command } from "./process.ts";
import { createRunner, Tools, type Workplace } from "./tool-runner.ts";

export interface IsolatedRequest extends Omit<FetchRequest, "guard"> {
  signal: AbortSignal;
  repository: { id: number; defaultBranch: string; isPrivate: boolean };
  /** Names the pull request if its head comes from a fork. */
  fork?: string;
  /** A token that can read the installation's repositories and do nothing else. */
  readOnlyToken: () => Promise<string>;
}

type Folders = Record<"root" | "scratch" | "download" | "gopath" | "build", string>;

/** Checks a commit out and opens a runner there, with the limits, the sandbox and caches that are this code's alone. */
export async function openIsolatedRunner(host: BuildHost, request: IsolatedRequest): Promise<Runner> {
  const guard = new LimitGuard(host.limits, request.signal);
  const releases: (() => Promise<void>)[] = [];
  const cleanUp = async (): Promise<void> => {
    guard.stop();
    await Promise.all(releases.splice(0).map((release) => release()));
  };
  try {
    const guarded = { ...request, guard, signal: guard.signal };
    const checkout = await checkOut(guarded, host.store);
    releases.push(checkout.remove);
    const caches = await host.store.lease(cacheName(request));
    releases.push(caches.release);
    const temporary = await host.store.leaseTemporary();
    releases.push(temporary.release);

    const folders = await makeFolders(checkout.root, caches.folder, temporary.folder);
    const tools = new Tools(guard.signal, guard.watch);
    return createRunner(tools, { ...(await furnish(host, guarded, folders, tools)), cleanUp });
  } catch (error) {
    await cleanUp();
    throw error;
  }
}

/** A fork writes only to caches of that one pull request. A repository that turns public leaves its private ones. */
function cacheName({ repository, fork }: IsolatedRequest): string {
  if (fork !== undefined) return `go-${repository.id}-fork-${fork}`;
  return `go-${repository.id}-${repository.isPrivate ? "private" : "public"}`;
}

async function makeFolders(root: string, caches: string, temporary: string): Promise<Folders> {
  const folders = {
    root,
    scratch: path.join(temporary, "scratch"),
    download: path.join(temporary, "download"),
    gopath: path.join(caches, "gopath"),
    build: path.join(caches, "build"),
  };
  await Promise.all(Object.values(folders).map((folder) => fs.mkdir(folder, { recursive: true })));
  return folders;
}

async function furnish(
  host: BuildHost,
  request: IsolatedRequest,
  folders: Folders,
  tools: Tools,
): Promise<Omit<Workplace, "cleanUp">> {
  const { root, scratch, download, gopath, build } = folders;
  const checker = await host.checker;
  const env = { GOCACHE: build, ...host.env, GOPATH: gopath, TMPDIR: scratch };
  const enclose = (command: Command, access: Access): Command => host.sandbox?.(command, access) ?? command;

  const online = { read: host.downloads.paths, write: [download, gopath], network: true };
  const downloadEnv = {
    ...env,
    TMPDIR: download,
    GOCACHE: path.join(download, "cache"),
    GIT_ALLOW_PROTOCOL: "https:http",
  };
  const downloader: Downloader = {
    root,
    folder: download,
    env: host.downloads.env,
    privateAccess: privateAccess(host, request),
    signal: tools.signal,
    go: (args, cwd, settings) =>
      tools.run(enclose({ program: host.toolchain.go, args, cwd, env: { ...downloadEnv, ...settings } }, online)),
  };

  return {
    root,
    scratch,
    allowsCgo: host.sandbox !== undefined || request.fork === undefined,
    confined: true,
    submodules: () => localSubmodules(root, tools.signal),
    go: host.toolchain.go,
    checker: () => Promise.resolve(checker),
    env,
    enclose: (command) => enclose(command, { read: [root, gopath, checker], write: [scratch, build] }),
    downloadModules: (options) => downloadModules(downloader, options),
  };
}

function privateAccess({ store }: BuildHost, request: IsolatedRequest): PrivateAccess | undefined {
  const { repository, fork, cloneUrl, signal } = request;
  if (!repository.isPrivate || fork !== undefined) return undefined;
  const readDefaultBranch = async (): Promise<Set<string>> => {
    const trusted = await checkOut(
      { ...request, head: `refs/heads/${repository.defaultBranch}`, base: undefined },
      store,
    );
    const files = await readModuleFiles(trusted.root, signal).finally(trusted.remove);
    return new Set(requirementsOf(files).map((module) => module.path));
  };
  let allowed: Promise<Set<string>> | undefined;
  let token: Promise<string> | undefined;
  return {
    allowedModules: () => (allowed ??= readDefaultBranch()),
    gitConfig: async () => tokenConfig(new URL("/", cloneUrl).href, await (token ??= request.readOnlyToken())),
  };
}
