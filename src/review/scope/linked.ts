import fs from "node:fs";
import nativePath from "node:path";
import { listedByGit } from "../../runner/git.ts";
import type { ChangedFile } from "../../semantic/change/change.ts";
import { isWithin } from "./import-graph.ts";

const LINK_MODE = "120000";

/** Adds each changed file again under every name that a link gives it. Go compiles it into those packages too. */
export async function withLinkedNames(
  root: string,
  files: ChangedFile[],
): Promise<(ChangedFile & { isLinked?: true })[]> {
  const index = files.length > 0 ? await listedByGit(["ls-files", "-z", "--stage"], { cwd: root }) : [];
  const links = index
    .filter((entry) => entry.startsWith(LINK_MODE))
    .map((entry) => entry.slice(entry.indexOf("\t") + 1));
  const changed = new Set(files.flatMap(({ path, basePath }) => [path, basePath]));
  const linked = links.flatMap((link) => {
    const target = changed.has(link) ? undefined : targetOf(link, root);
    if (target === undefined) return [];
    const through = (name?: string): string | undefined =>
      name !== undefined && isWithin(name, target) ? link + name.slice(target.length) : undefined;
    return files.flatMap((file) => {
      const [path, basePath] = [through(file.path), through(file.basePath)];
      return (path ?? basePath) ? [{ path, basePath, blob: basePath && file.blob, isLinked: true as const }] : [];
    });
  });
  return [...files, ...linked];
}

/** Relative to the root. Nothing for a link that leads nowhere, or to a folder around itself. */
function targetOf(link: string, root: string): string | undefined {
  const file = nativePath.join(root, link);
  if (!fs.existsSync(file)) return undefined;
  const target = nativePath.relative(root, fs.realpathSync(file)).replaceAll(nativePath.sep, "/") || ".";
  return isWithin(link, target) ? undefined : target;
}
