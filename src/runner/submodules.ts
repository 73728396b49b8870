import fs from "node:fs/promises";
import path from "node:path";
import { Failure } from "../failure.ts";
import { NotFetched } from "./fetch.ts";
import { askGit, type GitOptions } from "./git.ts";
import { type Gitlink, gitlinksIn } from "./gitlinks.ts";
import type { Submodule } from "./runner.ts";
import { submoduleCloneUrl } from "./submodule-address.ts";

/** Nested ones count, so this also ends a repository that holds itself. */
const MOST_FETCHED = 32;

/** A checked-out repository: the reviewed one, or a submodule that was fetched. */
export interface Parent {
  folder: string;
  cloneUrl: string;
  /** The clone URLs of its submodules that may be fetched with a token. Nothing if none ever may. */
  trusted?: () => Promise<string[]>;
}

export interface SubmoduleFetcher {
  signal?: AbortSignal;
  /** Checks a commit out into an empty folder, or throws a `Failure`. */
  checkOut: (source: { cloneUrl: string; commit: string; withToken: boolean }, folder: string) => Promise<void>;
}

/** Fetches the submodules that may be, at their recorded commits, and says why each of the others is missing. */
export async function fetchSubmodules(top: Parent, fetcher: SubmoduleFetcher): Promise<Submodule[]> {
  const { signal } = fetcher;
  const submodules: Submodule[] = [];
  const parents = [top];
  let fetches = 0;

  async function whyMissing(link: Gitlink, parent: Parent, cloneUrl?: string): Promise<string | undefined> {
    const folder = path.join(parent.folder, link.path);
    if (!cloneUrl)
      return "`.gitmodules` gives it no address on this repository's own host, and no other host is asked.";
    if (++fetches > MOST_FETCHED) return `No more than ${MOST_FETCHED} submodules are fetched.`;
    // Where letter case does not count, a link can stand in the folder's place.
    if ((await fs.realpath(folder).catch(() => "")) !== folder) return "Another entry of the commit has its path.";
    const withToken = (await parent.trusted?.())?.includes(cloneUrl) ?? false;
    try {
      await fetcher.checkOut({ cloneUrl, commit: link.commit, withToken }, folder);
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof Failure)) throw error;
      await fs.rm(folder, { recursive: true, force: true });
      await fs.mkdir(folder);
      if (!(error instanceof NotFetched)) return error.message;
      return whyNotFetched(cloneUrl, link, { withToken, mayTrust: parent.trusted !== undefined });
    }
    // A pull request chooses the commit, and so what is nested in it. That is held to the default branch's list too.
    parents.push({ folder, cloneUrl, trusted: parent.trusted });
    return undefined;
  }

  for (const parent of parents) {
    const links = await gitlinksIn(parent.folder, signal);
    const urls =
      links.length > 0 ? await submoduleUrls("HEAD", parent.cloneUrl, { cwd: parent.folder, signal }) : undefined;
    for (const link of links) {
      const inRoot = path.relative(top.folder, path.join(parent.folder, link.path)).replaceAll(path.sep, "/");
      submodules.push({ path: inRoot, missing: await whyMissing(link, parent, urls?.get(link.path)) });
    }
  }
  return submodules;
}

/** The clone URLs of a commit's submodules by their paths, without those on other hosts. No other setting is read. */
export async function submoduleUrls(
  commit: string,
  parentUrl: string,
  options: GitOptions,
): Promise<Map<string, string>> {
  const listing = await askGit(["config", "-z", "--no-includes", "--blob", `${commit}:.gitmodules`, "--list"], options);
  const entries = new Map<string, Record<string, string>>();
  for (const [, name = "", key = "", value = ""] of (listing ?? "").matchAll(
    /(?<=^|\0)submodule\.([^\n\0]+)\.(path|url)\n([^\0]*)/g,
  )) {
    entries.set(name, { ...entries.get(name), [key]: value });
  }
  return new Map(
    [...entries.values()].flatMap(({ path: folder, url = "" }) => {
      const cloneUrl = submoduleCloneUrl(url, parentUrl);
      return folder && cloneUrl ? [[folder.replace(/\/$/, ""), cloneUrl] as const] : [];
    }),
  );
}

function whyNotFetched(
  cloneUrl: string,
  { commit }: Gitlink,
  { withToken, mayTrust }: Record<"withToken" | "mayTrust", boolean>,
): string {
  const remedy = withToken
    ? "Check that the commit is pushed, and that the token can read that repository too."
    : mayTrust
      ? "If it is private, it is fetched only once the default branch's `.gitmodules` names it."
      : "If it is private, it is never fetched for a fork or a public repository.";
  return `Commit ${commit.slice(0, 12)} could not be fetched from ${cloneUrl}. ${remedy}`;
}
