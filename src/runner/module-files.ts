import fs from "node:fs/promises";
import path from "node:path";
import { Failure } from "../failure.ts";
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

/** The modules that one go.mod requires directly, and another does not require at all. */
export function requiredOnlyIn(goMod: string, other: string): string[] {
  const required = (text: string): string[] =>
    [...directives(text)].flatMap(([verb, module]) => (verb === "require" && module ? [module] : []));
  const known = new Set(required(other));
  return required(goMod.replace(/^.*\/\/\s*indirect\b.*/gm, "")).filter((module) => !known.has(module));
}

/** The folders that the `replace` lines of a go.mod lead to, as they are written. */
export function localReplacementsIn(goMod: string): string[] {
  return [...directives(goMod)].flatMap((words) =>
    words[0] === "replace" && words.at(-2) === "=>" ? words.slice(-1) : [],
  );
}

/** Each directive as its words, with the verb of a block repeated for every line in it. */
function* directives(text: string): Generator<string[]> {
  let block: string[] = [];
  for (const line of text.split("\n")) {
    const words: string[] = line.replace(/\/\/.*/, "").match(/[()]|[^\s()"`]+/g) ?? [];
    if (words.at(-1) === "(") block = words.slice(0, 1);
    else if (words[0] === ")") block = [];
    else yield [...block, ...words];
  }
}
