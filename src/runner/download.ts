import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { withGitConfig } from "./git.ts";
import {
  isModuleFile,
  type ModuleFiles,
  readModuleFiles,
  type Requirement,
  requirementsOf,
  writeModuleFiles,
} from "./module-files.ts";
import { readOverlay } from "./overlay.ts";
import { type PrivateAccess, privateAmong, refusal, refusedIn, withoutPrivateModules } from "./private-modules.ts";
import type { DownloadOptions, ToolResult } from "./runner.ts";

export interface Downloader {
  root: string;
  /** The folders of the submodules that are checked out. */
  submodules: string[];
  /** A folder that only downloads see. */
  folder: string;
  /** The operator's download settings. */
  env: NodeJS.ProcessEnv;
  privateAccess?: PrivateAccess;
  signal: AbortSignal;
  /** Runs `go` with a network and a writable module cache. */
  go: (args: readonly string[], cwd: string, env: NodeJS.ProcessEnv) => Promise<ToolResult>;
}

/**
 * Fills the module cache, and gives Go's output if that failed. It works on a copy of the module files alone, so the
 * one step with a network never sees the source, and what Go adds to `go.sum` cannot hide an entry that is missing.
 */
export async function downloadModules(downloader: Downloader, options: DownloadOptions): Promise<string | undefined> {
  const { root, env, privateAccess } = downloader;
  const files = await readModuleFiles(root, downloader.signal, downloader.submodules);
  if (options.overlayFile) await applyOverlay(files, root, options.overlayFile);
  const workspace = options.env?.GOWORK === "off" ? undefined : workspaceAround(options.dir, files);
  const isVendored = existsSync(path.join(root, workspace ?? options.dir, "vendor", "modules.txt"));
  if (isVendored || !files.has(path.join(options.dir, "go.mod"))) return undefined;

  const wanted = privateAmong(requirementsOf(files), env);
  const allowedPaths = wanted.length > 0 ? await privateAccess?.allowedModules() : undefined;
  const allowed = wanted.filter((module) => allowedPaths?.has(module.path));
  const privateOutput =
    privateAccess && allowed.length > 0 ? await fetchPrivate(downloader, privateAccess, allowed) : "";

  const copy = await fs.mkdtemp(path.join(downloader.folder, "modules-"));
  await writeModuleFiles(files, copy);
  const { ok, stderr } = await downloader.go(["mod", "download"], path.join(copy, options.dir), {
    ...withoutPrivateModules(env),
    GOWORK: workspace === undefined ? "off" : path.join(copy, workspace, "go.work"),
  });
  if (ok) return undefined;

  const refused = privateOutput ? [] : refusedIn(stderr, allowed, env);
  if (refused.length > 0) return refusal(refused, privateAccess);
  return withoutCredentials(privateOutput + stderr).replaceAll(copy + path.sep, "");
}

function workspaceAround(dir: string, files: ModuleFiles): string | undefined {
  if (files.has(path.join(dir, "go.work"))) return dir;
  return path.dirname(dir) === dir ? undefined : workspaceAround(path.dirname(dir), files);
}

async function applyOverlay(files: ModuleFiles, root: string, overlayFile: string): Promise<void> {
  for (const [original, standIn] of await readOverlay(overlayFile)) {
    const name = path.relative(root, path.resolve(root, original));
    if (name.startsWith("..") || !isModuleFile(name)) continue;
    if (standIn) files.set(name, await fs.readFile(standIn, "utf8"));
    else files.delete(name);
  }
}

/** The only commands that have the token. They read no file of the pull request, only these names and versions. */
async function fetchPrivate(downloader: Downloader, access: PrivateAccess, modules: Requirement[]): Promise<string> {
  const env = { ...withGitConfig(downloader.env, await access.gitConfig()), GOWORK: "off" };
  const folder = await fs.mkdtemp(path.join(downloader.folder, "private-"));
  const versions = new Set(modules.map((module) => `${module.path}@${module.version}`));
  const { stderr } = await downloader.go(["mod", "download", ...versions], folder, env);

  // Choosing versions also takes the go.mod files of what these modules require in turn.
  const requires = modules.flatMap((each) => (each.isReplacement ? [] : [`require ${each.path} ${each.version}`]));
  await fs.writeFile(path.join(folder, "go.mod"), ["module private", "go 1.21", ...requires, ""].join("\n"));
  await downloader.go(["mod", "graph"], folder, env);
  return stderr;
}

/** Go hides the password of a proxy's URL, but not a token that stands as its user. */
function withoutCredentials(output: string): string {
  return output.replace(/(?<=:\/\/)[^/\s@]+@/g, "");
}
