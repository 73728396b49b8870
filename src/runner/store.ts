import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { withLock } from "./lock.ts";
import { run } from "./process.ts";

export interface Lease {
  readonly folder: string;
  readonly release: () => Promise<void>;
}

const TEMPORARY = "temporary-";
const RENEWAL_MS = 10_000;
/** A lease that has not been renewed for this long belongs to a process that was killed. */
const LAPSE_MS = 120_000;

/**
 * The checkouts and caches in the data folder, which several processes may share. Each is a folder that can be evicted
 * whole, but not while anybody has a lease on it.
 */
export class Store {
  readonly #folders: string;
  readonly #leases: string;

  constructor(dataFolder: string) {
    this.#folders = path.join(dataFolder, "store");
    this.#leases = path.join(dataFolder, "leases");
  }

  /** A folder that is kept for the next job that asks for this name. */
  async lease(name: string): Promise<Lease> {
    const folder = path.join(this.#folders, name);
    const leaseFile = path.join(this.#leases, `${name}@${randomUUID()}`);
    await this.#exclusively(async () => {
      await fs.writeFile(leaseFile, "");
      await fs.mkdir(folder, { recursive: true });
      await touch(folder);
    });
    const renewal = setInterval(() => void touch(leaseFile).catch(() => undefined), RENEWAL_MS).unref();
    return {
      folder,
      release: () => {
        clearInterval(renewal);
        return fs.rm(leaseFile, { force: true });
      },
    };
  }

  /** An empty folder that is removed on release. */
  async leaseTemporary(): Promise<Lease> {
    const { folder, release } = await this.lease(TEMPORARY + randomUUID());
    return { folder, release: () => remove(folder).finally(release) };
  }

  /** Removes what killed jobs left, then the least recently used folders until the rest fit. Gives the bytes kept. */
  async evict(budget: number): Promise<number> {
    const folders = await this.#measure();
    let total = folders.reduce((sum, { bytes }) => sum + bytes, 0);
    for (const { name, bytes } of folders) {
      if (total <= budget && !name.startsWith(TEMPORARY)) continue;
      if (await this.#removeUnlessLeased(name)) total -= bytes;
    }
    return total;
  }

  /** Temporary folders first, then the others from the oldest. */
  async #measure(): Promise<{ name: string; bytes: number }[]> {
    const folders = [];
    for (const name of await this.#exclusively(() => fs.readdir(this.#folders))) {
      const folder = path.join(this.#folders, name);
      const usedAt = name.startsWith(TEMPORARY) ? 0 : await modifiedAt(folder);
      folders.push({ name, usedAt, bytes: await diskUsage(folder) });
    }
    return folders.sort((a, b) => a.usedAt - b.usedAt);
  }

  async #removeUnlessLeased(name: string): Promise<boolean> {
    // Renamed first, so that a kill halfway through leaves no half-empty cache under its real name.
    const doomed = path.join(this.#folders, TEMPORARY + randomUUID());
    const isFree = await this.#exclusively(async () => {
      if (await this.#isLeased(name)) return false;
      await fs.rename(path.join(this.#folders, name), doomed).catch(() => undefined);
      return true;
    });
    if (isFree) await remove(doomed);
    return isFree;
  }

  async #isLeased(name: string): Promise<boolean> {
    for (const lease of await fs.readdir(this.#leases)) {
      if (!lease.startsWith(`${name}@`)) continue;
      const file = path.join(this.#leases, lease);
      if (Date.now() - (await modifiedAt(file)) < LAPSE_MS) return true;
      await fs.rm(file, { force: true });
    }
    return false;
  }

  async #exclusively<T>(work: () => Promise<T>): Promise<T> {
    await fs.mkdir(this.#folders, { recursive: true });
    await fs.mkdir(this.#leases, { recursive: true });
    return withLock(this.#leases, work);
  }
}

/** In milliseconds; 0 for a file that is not there. */
export async function modifiedAt(file: string): Promise<number> {
  return (await fs.stat(file).catch(() => undefined))?.mtimeMs ?? 0;
}

function touch(file: string): Promise<void> {
  return fs.utimes(file, new Date(), new Date());
}

function remove(folder: string): Promise<void> {
  return fs.rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

async function diskUsage(folder: string): Promise<number> {
  const { stdout } = await run({ program: "du", args: ["-sk", folder], cwd: "/", env: { PATH: process.env.PATH } });
  return (Number.parseInt(stdout.toString(), 10) || 0) * 1024;
}
