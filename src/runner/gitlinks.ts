import fs from "node:fs";
import path from "node:path";
import { askGit } from "./git.ts";
import type { Submodule } from "./runner.ts";

/** Where a repository records a submodule, and at which commit. */
export interface Gitlink {
  path: string;
  commit: string;
}

const NOT_CHECKED_OUT = "It is not checked out. Run `git submodule update --init --recursive`.";

export async function gitlinksIn(root: string, signal?: AbortSignal): Promise<Gitlink[]> {
  if (!fs.existsSync(path.join(root, ".gitmodules"))) return [];
  const index = (await askGit(["ls-files", "--stage", "-z"], { cwd: root, signal })) ?? "";
  const entries = [...index.matchAll(/(?:^|\0)160000 (\w+) \d\t([^\0]+)/g)];
  return entries.map(([, commit = "", folder = ""]) => ({ path: folder, commit }));
}

/** The submodules of the user's own checkout, into which nothing is ever fetched. */
export async function localSubmodules(root: string, signal?: AbortSignal): Promise<Submodule[]> {
  const submodules: Submodule[] = [];
  for (const link of await gitlinksIn(root, signal)) {
    const folder = path.join(root, link.path);
    const entries = await fs.promises.readdir(folder).catch((): string[] => []);
    const nested = entries.includes(".git") ? await localSubmodules(folder, signal) : [];
    submodules.push(
      entries.length > 0 ? { path: link.path } : { path: link.path, missing: NOT_CHECKED_OUT },
      ...nested.map((inner) => ({ ...inner, path: `${link.path}/${inner.path}` })),
    );
  }
  return submodules;
}
