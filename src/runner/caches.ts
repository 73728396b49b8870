import fs from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Store } from "./store.ts";

/** Whose code is built. */
export interface CacheOwner {
  repository: { id: number; isPrivate: boolean };
  /** Names the pull request if its head comes from a fork. */
  fork?: string;
}

export interface CacheFolders {
  gopath: string;
  build: string;
}

/** Go's caches for one review. */
export interface Caches extends CacheFolders {
  /** The repository's own, which a fork reads and never writes to. */
  borrowed?: CacheFolders;
}

/** A fork writes only to caches of that one pull request. A repository that turns public leaves its private ones. */
export async function leaseCaches(
  store: Store,
  { repository, fork }: CacheOwner,
  onLease: (release: () => Promise<void>) => void,
): Promise<Caches> {
  async function lease(name: string): Promise<CacheFolders> {
    const { folder, release } = await store.lease(`go-${repository.id}-${name}`);
    onLease(release);
    const folders = { gopath: path.join(folder, "gopath"), build: path.join(folder, "build") };
    await Promise.all([downloadsIn(folders), folders.build].map((inner) => fs.mkdir(inner, { recursive: true })));
    return folders;
  }
  if (fork === undefined) return lease(repository.isPrivate ? "private" : "public");
  // A private repository's caches may hold private modules and submodules, which no fork may have.
  return { ...(await lease(`fork-${fork}`)), borrowed: repository.isPrivate ? undefined : await lease("public") };
}

/** The part of a module cache that Go can use as a proxy. */
export function downloadsIn({ gopath }: CacheFolders): string {
  return path.join(gopath, "pkg", "mod", "cache", "download");
}

/** Download settings under which the borrowed modules are tried first. Go checks them against `go.sum` as any others. */
export function withBorrowedModules(env: NodeJS.ProcessEnv, { borrowed }: Caches): NodeJS.ProcessEnv {
  if (!borrowed) return env;
  const proxy = pathToFileURL(downloadsIn(borrowed)).href.replace(/[,|]/g, encodeURIComponent);
  return { ...env, GOPROXY: `${proxy},${env.GOPROXY ?? "off"}` };
}

/** The setting under which Go finds what is in the borrowed build cache too. The checker serves both. */
export function borrowedBuildsEnv(checker: string, { build, borrowed }: Caches): NodeJS.ProcessEnv {
  if (!borrowed) return {};
  const words = [checker, "build-cache", build, borrowed.build];
  return { GOCACHEPROG: words.map((word) => (word.includes("'") ? `"${word}"` : `'${word}'`)).join(" ") };
}
