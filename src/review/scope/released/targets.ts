import path from "node:path/posix";
import type { Directory, Target } from "../../../checker/checker.ts";
import { PLATFORMS } from "../../../config/platforms.ts";
import type { ReleaseBuild } from "./build.ts";

/** Real releases have a few dozen. */
const MOST_TARGETS = 100;

/** Each build's target, with those of the host's directories that the build compiles. The host's system comes first. */
export function releaseTargets(builds: ReleaseBuild[], host: Target, directories: readonly Directory[]): Target[] {
  const targets = new Map<string, Target>();
  const built = new Map<string, Set<string>>();
  for (const { goos = host.goos, goarch = host.goarch, cgo, tags, packages } of builds) {
    if (!PLATFORMS.includes(`${goos}/${goarch}`)) continue;
    // Go turns cgo off when it builds for another platform.
    const usesCgo = cgo ?? (goos === host.goos && goarch === host.goarch);
    const fresh = { goos, goarch, cgo: usesCgo, tags: [...new Set([...host.tags, ...tags])], dirs: [] };
    const key = JSON.stringify(fresh);
    if (!targets.has(key) && targets.size === MOST_TARGETS) continue;
    const dirs = built.get(packages.join()) ?? builtDirs(packages, directories);
    built.set(packages.join(), dirs);
    const before = new Set(targets.get(key)?.dirs);
    targets.set(key, { ...fresh, dirs: host.dirs.filter((dir) => dirs.has(dir) || before.has(dir)) });
  }
  const distance = ({ goos, goarch }: Target): number =>
    2 * Number(goos !== host.goos) + Number(goarch !== host.goarch);
  return [...targets.values()].filter(({ dirs }) => dirs.length > 0).sort((a, b) => distance(a) - distance(b));
}

function builtDirs(packages: string[], directories: readonly Directory[]): Set<string> {
  const byImportPath = new Map(directories.map((directory) => [directory.importPath, directory]));
  const reached = new Set(directories.filter((directory) => packages.some((name) => isNamed(directory, name))));
  for (const { imports } of reached) {
    for (const imported of imports.flatMap((importPath) => byImportPath.get(importPath) ?? [])) reached.add(imported);
  }
  return new Set([...reached].map(({ dir }) => dir));
}

function isNamed({ dir, importPath }: Directory, pattern: string): boolean {
  const name = pattern.startsWith("./") ? dir : importPath;
  const top = path.normalize(pattern.replace(/\/\.\.\.$/, "")).replace(/\/$/, "");
  return name === top || (pattern.endsWith("/...") && (top === "." || name.startsWith(`${top}/`)));
}
