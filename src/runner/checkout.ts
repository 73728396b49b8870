import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { dataFolder } from "./data-folder.ts";
import { fetchCommits, type Fetched, type FetchRequest } from "./fetch.ts";
import { git, type GitOptions } from "./git.ts";
import { limitExceeded, type Limits, MEGABYTE } from "./limits.ts";
import type { Submodule } from "./runner.ts";
import { Store } from "./store.ts";
import { fetchSubmodules, type SubmoduleFetcher, submoduleUrls } from "./submodules.ts";

export interface CheckoutRequest extends FetchRequest {
  /**
   * The default branch, if this code may have private submodules: the repository is private and the head is no fork's.
   * Those that the branch already names are fetched with a token, and all others without.
   */
  trustedBranch?: string;
  skipsSubmodules?: boolean;
  /** The token for those, if not `token`. */
  submoduleToken?: () => Promise<string>;
}

export interface Checkout {
  /** A work tree at the head, in which `git diff BASE` and `git cat-file` work. There is no history. */
  readonly root: string;
  readonly submodules: Submodule[];
  readonly remove: () => Promise<void>;
}

/** Outranks the repository's own attributes, so that each file has the bytes that GitHub shows and commits to. */
const RAW_BYTES = "* -text -eol -ident -filter -working-tree-encoding !diff\n";

const DISK_BLOCK = 4096;
const PARSED_FILE = /(\.go|(^|\/)go\.(mod|sum|work))$/;

/** The repositories of one checkout. Each is fetched into a bare one that is kept for the next time. */
class Repositories {
  readonly releases: (() => Promise<void>)[] = [];
  private bytes = 0;

  constructor(private readonly store: Store) {}

  async fetch(request: FetchRequest): Promise<Fetched & { bare: string }> {
    // What needed a token is kept apart from what anybody can have.
    const scope = request.isAnonymous ? "#anonymous" : "";
    const name = createHash("sha256")
      .update(request.cloneUrl + scope)
      .digest("hex")
      .slice(0, 20);
    const { folder, release } = await this.store.lease(`git-${name}`);
    this.releases.push(release);
    return { ...(await fetchCommits(request, folder)), bare: folder };
  }

  async checkOut(request: FetchRequest, folder: string): Promise<void> {
    const fetched = await this.fetch(request);
    const options = { cwd: folder, signal: request.signal, watch: request.guard?.watch };
    await borrowObjects(fetched.bare, fetched, options);
    if (request.guard) this.bytes = await sizeWith(this.bytes, fetched.head, request.guard.limits, options);
    await git(["checkout", "--quiet", "--detach", fetched.head], options);
  }
}

/** Fetches the head and the base, and checks the head out with the submodules that it may have. */
export async function checkOut(request: CheckoutRequest, store = new Store(dataFolder())): Promise<Checkout> {
  const repositories = new Repositories(store);
  const work = await store.leaseTemporary();
  const remove = (): Promise<void> =>
    work.release().finally(() => Promise.all(repositories.releases.map((release) => release())));
  try {
    await repositories.checkOut(request, work.folder);
    const top = { folder: work.folder, cloneUrl: request.cloneUrl, trusted: trustedUrls(request, repositories) };
    const submodules = request.skipsSubmodules
      ? []
      : await fetchSubmodules(top, submoduleFetcher(request, repositories));
    return { root: work.folder, submodules, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}

function trustedUrls(request: CheckoutRequest, repositories: Repositories): (() => Promise<string[]>) | undefined {
  const { trustedBranch, cloneUrl, signal } = request;
  if (trustedBranch === undefined) return undefined;
  async function read(): Promise<string[]> {
    const { head, bare } = await repositories.fetch({
      ...request,
      head: `refs/heads/${trustedBranch}`,
      base: undefined,
    });
    return [...(await submoduleUrls(head, cloneUrl, { cwd: bare, signal })).values()];
  }
  let urls: Promise<string[]> | undefined;
  return () => (urls ??= read());
}

function submoduleFetcher(request: CheckoutRequest, repositories: Repositories): SubmoduleFetcher {
  const { guard, signal } = request;
  return {
    signal,
    checkOut({ cloneUrl, commit, withToken }, folder) {
      // One that is too large is left out, and the review goes on.
      const tooLarge = new AbortController();
      const source: FetchRequest = {
        cloneUrl,
        head: commit,
        token: withToken ? (request.submoduleToken ?? request.token) : undefined,
        isAnonymous: !withToken,
        isRefusalFinal: true,
        signal: AbortSignal.any([tooLarge.signal, ...(signal ? [signal] : [])]),
        guard: guard && {
          limits: guard.limits,
          watch: guard.watch,
          exceed: (limit, subject) => tooLarge.abort(limitExceeded(guard.limits, limit, subject)),
        },
      };
      return repositories.checkOut(source, folder);
    },
  };
}

/** Unlike `git worktree`, this leaves nothing in the bare repository that a killed job would have to undo. */
async function borrowObjects(bare: string, { shallow }: Fetched, options: GitOptions): Promise<void> {
  await git(["init", "--quiet", "--template="], options);
  const gitFolder = path.join(options.cwd, ".git");
  await fs.mkdir(path.join(gitFolder, "info"));
  await fs.writeFile(path.join(gitFolder, "info", "attributes"), RAW_BYTES);
  await fs.writeFile(path.join(gitFolder, "objects", "info", "alternates"), path.join(bare, "objects"));
  await fs.writeFile(path.join(gitFolder, "shallow"), shallow);
}

/** A small download can unpack to any size, so the tree is measured before it is written. Gives the new total. */
async function sizeWith(before: number, commit: string, limits: Limits, options: GitOptions): Promise<number> {
  const listing = (await git(["ls-tree", "-r", "-l", "-z", commit], options)).toString();
  let total = before;
  for (const [, size, file = ""] of listing.matchAll(/ (\d+)\t([^\0]*)\0/g)) {
    total += Math.max(Number(size), DISK_BLOCK);
    if (total > limits.repository * MEGABYTE) throw limitExceeded(limits, "repository", "The checkout");
    if (Number(size) > limits.file * MEGABYTE && PARSED_FILE.test(file)) {
      throw limitExceeded(limits, "file", JSON.stringify(file));
    }
  }
  return total;
}
