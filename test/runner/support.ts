import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll } from "@jest/globals";
import { type BuildHost, openBuildHost } from "../../src/runner/build-host.ts";
import { type IsolatedRequest, openIsolatedRunner } from "../../src/runner/isolated-runner.ts";
import { LIMITS, type Limits } from "../../src/runner/limits.ts";
import { Store } from "../../src/runner/store.ts";
import type { Repository } from "../local-github/repository.ts";
import { writeFiles } from "../support/scratch.ts";

const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-test-")));
afterAll(() => fs.rmSync(parent, { recursive: true, force: true }));

export function folderWith(files: Record<string, string> = {}) {
  const folder = fs.mkdtempSync(path.join(parent, "folder-"));
  writeFiles(folder, files);
  // Some are scripts that stand in for a program.
  for (const name of Object.keys(files)) fs.chmodSync(path.join(folder, name), 0o755);
  return folder;
}

export function filesUnder(folder: string) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
}

export function limitsWith(changes: Partial<Limits> = {}) {
  const standard = Object.entries(LIMITS).map(([name, limit]) => [name, limit.standard]);
  return { ...Object.fromEntries(standard), ...changes } as Limits;
}

/** It shares the compiled checker with other tests, and nothing else. No module comes from the network. */
export async function buildHost(isSandboxed: boolean, env: NodeJS.ProcessEnv = {}, limits: Partial<Limits> = {}) {
  const operator = { ...process.env, GOPROXY: "off", GOSUMDB: "off", ...env };
  const host = await openBuildHost({ env: operator, isSandboxed, limits: limitsWith(limits) });
  return { ...host, store: new Store(folderWith()) };
}

export function runnerOn(host: BuildHost, repository: Repository, more: Partial<IsolatedRequest> = {}) {
  const { id, isPrivate, cloneUrl, github, installation } = repository;
  return openIsolatedRunner(host, {
    cloneUrl,
    head: repository.tip(),
    repository: { id, isPrivate, defaultBranch: "main" },
    signal: new AbortController().signal,
    token: async () => github.app.installationToken(installation),
    readOnlyToken: async () => github.app.installationToken(installation, { contents: "read" }),
    ...more,
  });
}

/** `.ci/run` puts it into the module cache. */
export const NEWER_GO = "go1.27.3";

/** Its `GOROOT`, if it is there. `TYPEMEND_TEST_SKIP_NOTHING` makes its absence an error. */
export function newerGoRoot() {
  const env = { ...process.env, GOTOOLCHAIN: NEWER_GO, GOPROXY: "off" };
  const root = String(spawnSync("go", ["env", "GOROOT"], { env }).stdout).trim();
  if (root) return root;
  if (process.env.TYPEMEND_TEST_SKIP_NOTHING) throw new Error(`${NEWER_GO} is not in the module cache`);
  process.stderr.write(`\nSKIPPING the tests that need a second Go: GOTOOLCHAIN=${NEWER_GO} go version\n`);
  return undefined;
}
