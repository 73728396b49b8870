import path from "node:path/posix";
import type { Change } from "../../semantic/change/change.ts";
import { type ModuleLine, providerOf } from "../../semantic/change/modules.ts";

/**
 * The import paths of the vendored packages that changed while their module's lines in go.mod did not, as the copy of a
 * local replacement does. No version tells of such a change, so they are compared as the repository's own packages are.
 */
export function editedInVendor(change: Change, was: readonly ModuleLine[], now: readonly ModuleLine[]): string[] {
  const packages = [...change.baseOverlay.keys()].flatMap((name) =>
    name.endsWith(".go") ? (/(?:^|\/)vendor\/(.+)$/.exec(path.dirname(name))?.[1] ?? []) : [],
  );
  const versionsOf = (importPath: string, lines: readonly ModuleLine[]): string => {
    const module = providerOf(importPath, lines)?.path;
    return lines.flatMap((line) => (line.path === module ? [`${line.path} ${line.version}`] : [])).join();
  };
  return [...new Set(packages)].filter((importPath) => {
    const versions = versionsOf(importPath, now);
    return versions !== "" && versions === versionsOf(importPath, was);
  });
}
