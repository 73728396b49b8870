// Asks the go command about a checkout's modules. Nothing is compiled.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path/posix";
import type { Problem } from "../../../src/report/report.ts";
import { git } from "../replay/history.ts";

/** A `fault` is typemend's own. The others are a module that the registry refuses, and one that Go cannot load either. */
export type Blame = "fault" | "refused" | "unloadable";

export const OWN_FAULT = /typemend bug/;

const REFUSAL = /: (40[134]|410|451)\b|toolchain not available/;

const LIST = ["list", "-deps", "-test", "./..."];

export function moduleDirs(root: string): string[] {
  const files = git(root, "ls-files", "-z", "go.mod", "*/go.mod").split("\0").filter(Boolean);
  return files.filter((name) => !/(^|\/)(vendor|testdata)\//.test(name)).map((name) => path.dirname(name));
}

/** What Go says if the command fails. */
function failureOf(cwd: string, args: string[]): string | undefined {
  const run = (env: object) =>
    spawnSync("go", args, {
      cwd,
      env: { ...process.env, ...env },
      encoding: "utf8",
      stdio: ["ignore", "ignore", "pipe"],
    });
  const first = run({});
  // A go.work may leave this module out.
  const { status, stderr } = first.status !== 0 && /go\.work/.test(first.stderr) ? run({ GOWORK: "off" }) : first;
  return status === 0 ? undefined : stderr;
}

/** Fills Go's caches for each `go.mod` that it has not met before. */
export class Downloader {
  private readonly failures = new Map<string, string | undefined>();

  /** Gives the folders of the modules for which the registry refused something. This may write to `go.sum`. */
  warm(root: string): string[] {
    return moduleDirs(root).filter((dir) => {
      const cwd = path.join(root, dir);
      const key = fs.readFileSync(path.join(cwd, "go.mod"), "utf8");
      if (!this.failures.has(key)) {
        this.failures.set(key, failureOf(cwd, ["mod", "download"]));
        // A first listing also builds Go's index of the module cache.
        if (this.failures.get(key) === undefined) failureOf(cwd, LIST);
      }
      return REFUSAL.test(this.failures.get(key) ?? "");
    });
  }
}

/** Whether the go command refuses the module of this `go.mod`. */
export function isRefusedByGo(root: string, goMod: string): boolean {
  return failureOf(path.join(root, path.dirname(goMod)), LIST) !== undefined;
}

/** A problem is typemend's own unless the go command fails on that module too. */
export function blameFor(problem: Problem, root: string, refused: string[]): Blame {
  if (OWN_FAULT.test(problem.message)) return "fault";
  const [dir] = moduleDirs(root)
    .filter((module) => module === "." || `${problem.path}/`.startsWith(`${module}/`))
    .sort((a, b) => b.length - a.length);
  if (dir === undefined) return problem.path === "." ? "fault" : "unloadable";
  if (REFUSAL.test(problem.message) || (refused.includes(dir) && problem.path.endsWith("go.mod"))) return "refused";
  return isRefusedByGo(root, path.join(dir, "go.mod")) ? "unloadable" : "fault";
}
