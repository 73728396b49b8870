import fs from "node:fs/promises";
import path from "node:path";
import { Failure } from "../failure.ts";
import { directives } from "../syntax/go-mod.ts";
import { listedByGit } from "./git.ts";

/** A checkout's `go.mod`, `go.sum`, `go.work` and `go.work.sum` files: their text by relative path. */
export type ModuleFiles = Map<string, string>;

export interface Requirement {
  path: string;
  version: string;
  /** It stands on the right of a `replace`, so its own `go.mod` may declare another path. */
  isReplacement: boolean;
}

const NAMES = ["go.mod", "go.sum", "go.work", "go.work.sum"];

export function isModuleFile(name: string): boolean {
  return NAMES.includes(path.basename(name));
}

/** `submodules` are the folders of those that are checked out, to which a `replace` line may lead. */
export async function readModuleFiles(
  root: string,
  signal?: AbortSignal,
  submodules: string[] = [],
): Promise<ModuleFiles> {
  const names = new Set(NAMES);
  for (const folder of [".", ...submodules]) {
    for (const name of await knownToGit(path.join(root, folder), signal)) names.add(path.posix.join(folder, name));
  }
  const files: ModuleFiles = new Map();
  for (const name of names) {
    const real = await fs.realpath(path.join(root, name)).catch(() => "");
    if (!real.startsWith(root + path.sep) || !(await fs.stat(real)).isFile()) continue;
    files.set(name, await fs.readFile(real, "utf8"));
  }
  return files;
}

/** Outside git there are none. */
async function knownToGit(cwd: string, signal?: AbortSignal): Promise<string[]> {
  const patterns = NAMES.map((name) => `:(glob)**/${name}`);
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", ...patterns];
  return listedByGit(listing, { cwd, signal }).catch((error: unknown) => {
    signal?.throwIfAborted();
    if (error instanceof Failure) return [];
    throw error;
  });
}

/** A folder and those around it, in the order in which Go looks for a `go.mod` or `go.work`. */
export function foldersAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersAbove(parent)];
}

export async function writeModuleFiles(files: ModuleFiles, folder: string): Promise<void> {
  for (const [name, text] of files) {
    await fs.mkdir(path.join(folder, path.dirname(name)), { recursive: true });
    await fs.writeFile(path.join(folder, name), text);
  }
}

/** The module versions that these files would have Go fetch. */
export function requirementsOf(files: ModuleFiles): Requirement[] {
  return [...files].flatMap(([name, text]) => (/\.(mod|work)$/.test(name) ? requirementsIn(text) : []));
}

function requirementsIn(text: string): Requirement[] {
  const found: Requirement[] = [];
  const replaced = new Set<string>();
  for (const [verb, ...words] of directives(text)) {
    const isReplacement = verb === "replace";
    if (!isReplacement && verb !== "require") continue;
    const arrow = words.indexOf("=>");
    if (isReplacement) replaced.add(words.slice(0, arrow).join("@"));
    const [module, version] = words.slice(arrow + 1);
    if (module && version) found.push({ path: module, version, isReplacement });
  }
  return found.filter(
    (each) => each.isReplacement || !(replaced.has(each.path) || replaced.has(`${each.path}@${each.version}`)),
  );
}
