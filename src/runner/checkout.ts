import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { dataFolder } from "./data-folder.ts";
import { fetchCommits, type Fetched, type FetchRequest } from "./fetch.ts";
import { git, type GitOptions } from "./git.ts";
import { limitExceeded, type Limits, MEGABYTE } from "./limits.ts";
import { Store } from "./store.ts";

export interface Checkout {
  /** A work tree at the head, in which `git diff BASE` and `git cat-file` work. There is no history. */
  readonly root: string;
  readonly remove: () => Promise<void>;
}

/** Outranks the repository's own attributes, so that each file has the bytes that GitHub shows and commits to. */
const RAW_BYTES = "* -text -eol -ident -filter -working-tree-encoding !diff\n";

const DISK_BLOCK = 4096;
const PARSED_FILE = /(\.go|(^|\/)go\.(mod|sum|work))$/;

/** Fetches the head and the base into a bare repository that is kept for the next time, and checks the head out. */
export async function checkOut(request: FetchRequest, store = new Store(dataFolder())): Promise<Checkout> {
  const bare = await store.lease(`git-${createHash("sha256").update(request.cloneUrl).digest("hex").slice(0, 20)}`);
  const work = await store.leaseTemporary();
  const remove = (): Promise<void> => work.release().finally(bare.release);
  try {
    const fetched = await fetchCommits(request, bare.folder);
    const options = { cwd: work.folder, signal: request.signal, watch: request.guard?.watch };
    await borrowObjects(bare.folder, fetched, options);
    if (request.guard) await checkSizes(fetched.head, request.guard.limits, options);
    await git(["checkout", "--quiet", "--detach", fetched.head], options);
    return { root: work.folder, remove };
  } catch (error) {
    await remove();
    throw error;
  }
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

/** A small download can unpack to any size, so the tree is measured before it is written. */
async function checkSizes(commit: string, limits: Limits, options: GitOptions): Promise<void> {
  const listing = (await git(["ls-tree", "-r", "-l", "-z", commit], options)).toString();
  let total = 0;
  for (const [, size, file = ""] of listing.matchAll(/ (\d+)\t([^\0]*)\0/g)) {
    total += Math.max(Number(size), DISK_BLOCK);
    if (total > limits.repository * MEGABYTE) throw limitExceeded(limits, "repository", "The checkout");
    if (Number(size) > limits.file * MEGABYTE && PARSED_FILE.test(file)) {
      throw limitExceeded(limits, "file", JSON.stringify(file));
    }
  }
}
