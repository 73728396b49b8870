import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** File contents by path. Where files are laid over others, `null` removes one. */
export type Files = Record<string, string | Buffer | null>;

export const GO_MOD = "module example.com/m\n\ngo 1.26\n";

export async function inScratch<Result>(work: (dir: string) => Promise<Result>): Promise<Result> {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-test-")));
  try {
    return await work(dir);
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

export function writeFiles(dir: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(dir, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content === null) fs.rmSync(file, { force: true });
    else fs.writeFileSync(file, content);
  }
}

export function gitIn(dir: string, ...args: string[]): string {
  const config = ["user.name=test", "user.email=test@example.com", "commit.gpgSign=false", "core.autocrlf=false"];
  return execFileSync("git", [...config.flatMap((setting) => ["-c", setting]), ...args], {
    cwd: dir,
    encoding: "utf8",
  }).trim();
}

/** Commits these files over what is there, in a repository that is made if need be. Gives the commit's id. */
export function commitFiles(dir: string, files: Files): string {
  writeFiles(dir, files);
  if (!fs.existsSync(path.join(dir, ".git"))) gitIn(dir, "init", "-q", "-b", "main");
  gitIn(dir, "add", "-A");
  gitIn(dir, "commit", "-q", "--allow-empty", "-m", "Change files");
  return gitIn(dir, "rev-parse", "HEAD");
}
