import { dataFolder } from "./data-folder.ts";
import { fetchCommits, type FetchRequest } from "./fetch.ts";
import { askGit } from "./git.ts";
import { LimitGuard, type Limits } from "./limits.ts";
import { Store } from "./store.ts";

type Request = Pick<FetchRequest, "cloneUrl" | "token" | "head"> & { base: string; signal: AbortSignal };

/** Finds the merge base of two commits on a server from their history, without any file. Nothing if they share none. */
export async function findMergeBase(
  request: Request,
  { store, limits }: { store: Store; limits?: Limits } = { store: new Store(dataFolder()) },
): Promise<string | undefined> {
  const { folder, release } = await store.leaseTemporary();
  const guard = limits && new LimitGuard(limits, request.signal);
  const { signal } = guard ?? request;
  try {
    await fetchCommits({ ...request, historyOnly: true, guard, signal }, folder);
    return await askGit(["merge-base", request.base, request.head], { cwd: folder, signal });
  } finally {
    guard?.stop();
    await release();
  }
}
