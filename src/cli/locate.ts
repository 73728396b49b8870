import fs from "node:fs";
import path from "node:path";
import { quote, unknownName } from "../config/names.ts";
import { Failure } from "../failure.ts";
import type { Selection } from "../review/scope/request.ts";
import { askGit, git } from "../runner/git.ts";
import { foldersAbove, readModuleFiles } from "../runner/module-files.ts";

export interface Location {
  root: string;
  /** What was asked for. Nothing for all of it. */
  selection?: Selection;
  /** Why git cannot say what changed here, if it cannot. */
  outsideGit?: string;
  /** Whether it is only files that no module holds, which Go takes as one package. */
  isLoose?: boolean;
}

/** A folder, a pattern of folders or a Go file, by its real and absolute path. */
interface Place {
  path: string;
  /** The folder that holds all of it. */
  folder: string;
  isFile: boolean;
}

/** Go's names for every package of the repository. */
const EVERYTHING = ["all", "work"];

/**
 * Finds the tree that holds these packages, named as for `go vet`, or the working folder: its repository, or else the
 * folder around them. `commands` are what a word may have been meant for instead.
 */
export async function locate(names: string[], commands: string[] = []): Promise<Location> {
  const found = names.map(placeOf);
  const places = found.filter((place) => place !== undefined);
  const others = names.filter((_, index) => !found[index]);
  const here = realPath(".");
  const moduleHere = moduleAround(here);
  const starts = [...places.map(({ folder }) => folder), ...(others.length > 0 ? [moduleHere ?? here] : [])];
  const start = starts.length > 0 ? commonFolder(starts) : here;
  if (names.length > 0 && found.every((place) => place?.isFile && place.folder === start) && !moduleAround(start)) {
    const selection = { folders: [], files: places.map((place) => path.basename(place.path)), importPaths: [] };
    return { root: start, selection, outsideGit: "These files are in no module.", isLoose: true };
  }
  const { root = start, outsideGit } = await findRepository(start);
  if (outsideGit) await refuseSeveralRepositories(starts);

  const importPaths = others.filter((name) => !EVERYTHING.includes(name));
  const modules = importPaths.length > 0 ? await modulePaths(root) : [];
  const unknown = importPaths.find((name) => !modules.some((module) => mayBeIn(name, module)));
  if (unknown !== undefined) throw new Failure(whyUnknown(unknown, [...modules, ...commands]));

  const inRoot = (place: Place): string => path.relative(root, place.path).replaceAll(path.sep, "/") || ".";
  const folders = places.filter(({ isFile }) => !isFile).map(inRoot);
  const files = places.filter(({ isFile }) => isFile).map(inRoot);
  const isAll = names.length === 0 || folders.includes(".") || importPaths.length < others.length;
  return { root, selection: isAll ? undefined : { folders, files, importPaths }, outsideGit };
}

/** Whether a plain word is a folder here, or the path of one of the repository's modules. */
export async function namesPackage(word: string): Promise<boolean> {
  if (fs.statSync(word, { throwIfNoEntry: false })?.isDirectory()) return true;
  const here = realPath(".");
  const start = moduleAround(here) ?? here;
  const { root = start } = await findRepository(start);
  return (await modulePaths(root)).includes(word);
}

function placeOf(name: string): Place | undefined {
  const written = name.replaceAll(path.sep, "/").replace(/(^|\/)\.\.\.\/?$/, "$1.");
  const [, before = written, pattern = ""] = /^(.*?\/|)([^/]*\.\.\..*)$/.exec(written) ?? [];
  if (!fs.existsSync(before)) return undefined;
  if (fs.statSync(before).isDirectory()) {
    const folder = realPath(before);
    return { path: path.join(folder, pattern), folder, isFile: false };
  }
  const folder = realPath(path.dirname(before));
  const file = path.basename(before);
  if (/^go\.(mod|sum|work)$/.test(file)) return { path: folder, folder, isFile: false };
  if (file.endsWith(".go")) return { path: path.join(folder, file), folder, isFile: true };
  throw new Failure(`${quote(name)} is not a Go file. Give its folder, ${quote(path.dirname(before))}.`);
}

function moduleAround(folder: string): string | undefined {
  return foldersAbove(folder).find((above) => fs.existsSync(path.join(above, "go.mod")));
}

/** Only the system's own `realpath` spells out Windows's short names, as git does. */
function realPath(file: string): string {
  return fs.realpathSync.native(file);
}

function commonFolder(folders: string[]): string {
  const [first = [], ...rest] = folders.map(foldersAbove);
  const common = first.find((folder) => rest.every((above) => above.includes(folder)));
  if (common === undefined) throw new Failure("These packages are on different drives. Review them one at a time.");
  return common;
}

async function refuseSeveralRepositories(folders: string[]): Promise<void> {
  if (new Set(folders).size < 2) return;
  for (const folder of new Set(folders)) {
    const { root } = await findRepository(folder);
    if (root) throw new Failure(`Only some of these packages are in \`${root}\`. Review one repository at a time.`);
  }
}

async function findRepository(cwd: string): Promise<{ root?: string; outsideGit?: string }> {
  try {
    const [top, ignored] = await Promise.all([
      git(["rev-parse", "--show-toplevel"], { cwd }),
      askGit(["check-ignore", "--", cwd], { cwd }),
    ]);
    const root = realPath(top.toString().replace(/\n$/, ""));
    return ignored && root !== cwd ? { outsideGit: `Git ignores \`${cwd}\`.` } : { root };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const isPlainFolder = error.message.includes("not a git repository");
    return { outsideGit: isPlainFolder ? `\`${cwd}\` is not in a git repository.` : error.message };
  }
}

async function modulePaths(root: string): Promise<string[]> {
  const texts = [...(await readModuleFiles(root)).values()];
  return texts.flatMap((text) => /^\ufeff?\s*module\s+"?([^\s"]+)/m.exec(text)?.[1] ?? []);
}

function mayBeIn(pattern: string, module: string): boolean {
  const [fixed = "", ...wild] = pattern.split("...");
  return `${fixed}/`.startsWith(`${module}/`) || (wild.length > 0 && module.startsWith(fixed));
}

function whyUnknown(name: string, alternatives: string[]): string {
  const plain = name.replace(/\/\.\.\.$/, "");
  const parent = path.dirname(plain);
  const entries = fs.statSync(parent, { throwIfNoEntry: false })?.isDirectory()
    ? fs.readdirSync(parent, { withFileTypes: true })
    : [];
  const neighbours = entries
    .filter((entry) => (entry.isDirectory() || entry.name.endsWith(".go")) && !entry.name.startsWith("."))
    .map((entry) => plain.slice(0, plain.lastIndexOf(path.basename(plain))) + entry.name);
  const known = [...neighbours, ...alternatives];
  const kind = "a command, a folder, a file or a package of this repository";
  const refusal = known.length > 0 ? unknownName(plain, kind, known) : `${quote(plain)} is not ${kind}.`;
  const isPath = name.startsWith(".") || name.endsWith(".go") || path.isAbsolute(name);
  return isPath
    ? refusal
    : `${refusal}\nDependencies and the standard library are not reviewed. \`typemend help\` shows the usage.`;
}
