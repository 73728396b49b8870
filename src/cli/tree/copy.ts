import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { dataFolder } from "../../runner/data-folder.ts";
import { git, listedByGit } from "../../runner/git.ts";
import { gitlinksIn } from "../../runner/gitlinks.ts";
import { minorOf } from "../../runner/go-version.ts";
import { withLock } from "../../runner/lock.ts";
import { foldersAbove, readModuleFiles } from "../../runner/module-files.ts";
import { Store } from "../../runner/store.ts";
import { findToolchain } from "../../runner/toolchain.ts";
import type { Location } from "../locate.ts";
import { inputPathspecs } from "./go-inputs.ts";

export interface CopyOptions {
  /** A git tree, whose files the copy has in place of the tracked and untracked ones. */
  tree?: string;
  signal: AbortSignal;
}

/**
 * Gives `use` a copy of the user's tree, to review or change freely. It has the ignored files that Go reads, such as
 * generated code, and the same neighbours. Its path is the same each time, so that Go's build cache serves it.
 */
export async function inCopy<Result>(
  location: Location,
  { tree, signal }: CopyOptions,
  use: (root: string) => Promise<Result>,
): Promise<Result> {
  const name = `copy-${createHash("sha256").update(location.root).digest("hex").slice(0, 20)}`;
  const { folder, release } = await new Store(dataFolder()).lease(name);
  const top = path.join(folder, "tree");
  const clear = (): void => fs.rmSync(top, { recursive: true, force: true });
  async function copyAndUse(): Promise<Result> {
    clear();
    try {
      const root = await amongNeighbours(location.root, top);
      if (location.isLoose) await copyAsModule(location, root);
      else if (location.outsideGit) copyFiles(["."], location.root, root);
      else await copyCheckout(location.root, root, tree);
      return await use(root);
    } finally {
      clear();
    }
  }
  return withLock(folder, copyAndUse, signal).finally(release);
}

/** Makes the copy's folder, with links to what a `replace` line or a `go.work` above can reach. */
async function amongNeighbours(root: string, top: string): Promise<string> {
  const above = foldersAbove(root);
  const climbs = [...(await readModuleFiles(root))].flatMap(([file, text]) =>
    (text.match(/(?<=[\s"])\.\.(?:[/\\]\.\.)*/g) ?? []).map((up) => (up.length + 1) / 3 - (file.split("/").length - 1)),
  );
  const hasModuleFile = (folder: string): boolean =>
    ["go.work", "go.mod"].some((file) => fs.existsSync(path.join(folder, file)));
  const height = Math.max(0, ...climbs, above.findLastIndex(hasModuleFile));

  let copy = top;
  fs.mkdirSync(copy);
  for (const inner of above.slice(0, Math.min(height, above.length - 1)).reverse()) {
    for (const entry of fs.readdirSync(path.dirname(inner), { withFileTypes: true })) {
      const real = path.join(path.dirname(inner), entry.name);
      if (real === inner || entry.name.startsWith(".")) continue;
      if (!entry.isFile()) fs.symlinkSync(real, path.join(copy, entry.name), "junction");
      else if (/^go\.(mod|sum|work)|\.go$/.test(entry.name)) fs.copyFileSync(real, path.join(copy, entry.name));
    }
    copy = path.join(copy, path.basename(inner));
    fs.mkdirSync(copy);
  }
  return copy;
}

/** Go checks such files by themselves, in the newest language that it knows. */
async function copyAsModule({ root, selection }: Location, copy: string): Promise<void> {
  copyFiles(selection?.files ?? [], root, copy);
  const { version } = await findToolchain(process.env);
  fs.writeFileSync(path.join(copy, "go.mod"), `module files\n\ngo 1.${minorOf(version)}\n`);
}

async function copyCheckout(root: string, copy: string, tree?: string): Promise<void> {
  const [from, to] = [{ cwd: root }, { cwd: copy }];
  const facts = await git(["rev-parse", "--show-object-format", "--git-path", "objects"], from);
  const [format = "", objects = ""] = facts.toString().split("\n");
  await git(["init", "--quiet", "--template=", `--object-format=${format}`], to);
  fs.writeFileSync(path.join(copy, ".git", "objects", "info", "alternates"), path.resolve(root, objects));

  const untracked = ["ls-files", "-z", "--others", "--exclude-standard"];
  copyFiles(await listedByGit([...untracked, "--ignored", "--", ...(await inputPathspecs(root))], from), root, copy);
  if (tree) {
    await git(["read-tree", "--reset", "-u", tree], to);
    const submodules = (await gitlinksIn(root)).map((link) => link.path);
    copyFiles(submodules, root, copy);
  } else {
    await git(["update-index", "-z", "--index-info"], { ...to, input: await git(["ls-files", "-z", "--stage"], from) });
    copyFiles(await listedByGit([...untracked, "--cached"], from), root, copy);
  }
}

function copyFiles(names: string[], root: string, copy: string): void {
  const filter = (file: string): boolean => {
    const entry = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!entry || [".git", "node_modules"].includes(path.basename(file))) return false;
    return entry.isFile() || entry.isDirectory() || entry.isSymbolicLink();
  };
  for (const name of new Set(names)) {
    fs.cpSync(path.join(root, name), path.join(copy, name), { recursive: true, verbatimSymlinks: true, filter });
  }
}
