import path from "node:path/posix";
import type { ModuleFiles } from "./module-files.ts";

const VERSION = /\b(?:go)?1\.(\d+)(?:\.(\d+)|rc(\d+))?/;
const VERSION_LINE = /^\s*(?:go\s+|toolchain\s+go)(1\.\d{1,3}(?:\.\d{1,3}|rc\d{1,3})?)\s*(?:\/\/.*)?$/gm;
const IGNORED_BY_GO = /(^|\/)(testdata|vendor|[._][^/]*)\//;

/** 26 for `go1.26.8`, and 0 for what is no version. */
export function minorOf(version: string): number {
  return Number(VERSION.exec(version)?.[1] ?? 0);
}

/** In Go's order: 1.27, 1.27rc1, 1.27.0. */
export function compareVersions(a: string, b: string): number {
  const release = (version: string): number => {
    const [, , patch, candidate = 0] = VERSION.exec(version) ?? [];
    return patch === undefined ? Number(candidate) : 1000 + Number(patch);
  };
  return minorOf(a) - minorOf(b) || release(a) - release(b);
}

export interface WantedGo {
  /** As a `go` line has it, such as `1.27` or `1.27.3`. */
  version: string;
  /** The folder of the module or workspace that asks for it. */
  dir: string;
}

/** The newest Go that a `go` or `toolchain` line of these files asks for. */
export function newestWanted(files: ModuleFiles): WantedGo | undefined {
  const wanted = [...files]
    .filter(([name]) => /\.(mod|work)$/.test(name) && !IGNORED_BY_GO.test(name))
    .flatMap(([name, text]) =>
      [...text.matchAll(VERSION_LINE)].map(([, version = ""]) => ({ version, dir: path.dirname(name) })),
    );
  return wanted.sort((a, b) => compareVersions(b.version, a.version))[0];
}

/** The toolchain that Go fetches for a version. */
export function toolchainName(version: string): string {
  return /^1\.\d+$/.test(version) ? `go${version}.0` : `go${version}`;
}
