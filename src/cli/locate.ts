import fs from "node:fs";
import path from "node:path";
import { Failure } from "../failure.ts";
import { askGit, git } from "../runner/git.ts";

export interface Location {
  root: string;
  /** The folder that was asked for, relative to the root. Nothing for all of it. */
  dir?: string;
  /** Why git cannot say what changed here, if it cannot. */
  outsideGit?: string;
}

/** Finds the tree that holds `folder`, or the working folder: its repository, or else that folder itself. */
export async function locate(folder: string | undefined): Promise<Location> {
  const start = realFolder(folder ?? ".");
  const { root = start, outsideGit } = await findRepository(start);
  const dir = folder === undefined ? "" : path.relative(root, start).replaceAll(path.sep, "/");
  return { root, dir: dir || undefined, outsideGit };
}

function realFolder(folder: string): string {
  // Go programmers write `./...` for a folder and all below it, which is what DIR means anyway.
  const plain = folder.replace(/(^|\/)\.\.\.$/, "$1.");
  if (!fs.existsSync(plain)) throw new Failure(`There is no folder \`${folder}\`.`);
  if (!fs.statSync(plain).isDirectory()) {
    throw new Failure(
      `\`${folder}\` is a file, and Go checks whole packages. Give its folder, \`${path.dirname(plain)}\`.`,
    );
  }
  return fs.realpathSync(plain);
}

async function findRepository(cwd: string): Promise<{ root?: string; outsideGit?: string }> {
  try {
    const [top, ignored] = await Promise.all([
      git(["rev-parse", "--show-toplevel"], { cwd }),
      askGit(["check-ignore", "--", cwd], { cwd }),
    ]);
    const root = fs.realpathSync(top.toString().replace(/\n$/, ""));
    return ignored && root !== cwd ? { outsideGit: `Git ignores \`${cwd}\`.` } : { root };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const isPlainFolder = error.message.includes("not a git repository");
    return { outsideGit: isPlainFolder ? `\`${cwd}\` is not in a git repository.` : error.message };
  }
}
