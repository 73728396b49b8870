import fs from "node:fs/promises";
import path from "node:path";
import { Failure } from "../../../failure.ts";
import type { ReleaseBuild } from "./build.ts";
import { goreleaserBuilds } from "./goreleaser.ts";
import { workflowBuilds } from "./workflow.ts";

const GORELEASER_FILE = /^\.?goreleaser([.-][\w.-]+)?\.ya?ml$/;
const WORKFLOWS = ".github/workflows";

/** Real ones are a tenth of this. */
const LARGEST_FILE = 256 * 1024;

/** The builds that the repository's GoReleaser settings and workflows make. `read` gives a file of the checkout. */
export async function readReleaseBuilds(
  root: string,
  read: (name: string) => Buffer | undefined,
): Promise<ReleaseBuild[]> {
  async function filesIn(folder: string, pattern: RegExp): Promise<Buffer[]> {
    const names = await fs.readdir(path.join(root, folder)).catch(() => []);
    const files = names
      .filter((name) => pattern.test(name))
      .flatMap((name) => read(path.posix.join(folder, name)) ?? []);
    return files.filter(({ length }) => length <= LARGEST_FILE);
  }
  const settings = (
    await Promise.all([".", ".config", ".github"].map((folder) => filesIn(folder, GORELEASER_FILE)))
  ).flat();
  const workflows = (await filesIn(WORKFLOWS, /\.ya?ml$/)).filter((bytes) => /goos|goarch/i.test(bytes.toString()));
  // Many repositories have neither, and need not wait for the YAML parser to load.
  if (settings.length + workflows.length === 0) return [];
  const { readYaml } = await import("../../../config/read-yaml.ts");
  function parsed(bytes: Buffer): unknown {
    try {
      return withMerges(readYaml(bytes));
    } catch (error) {
      // The tool whose file it is reports that, and builds nothing from it either.
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }
  return [...settings.map(parsed).flatMap(goreleaserBuilds), ...workflows.map(parsed).flatMap(workflowBuilds)];
}

/** Applies YAML's `<<` keys, with which GoReleaser's builds often share their targets. An alias may hold itself. */
function withMerges(document: unknown): unknown {
  const seen = new Set<unknown>();
  function visit(value: unknown): void {
    if (seen.has(value) || !(value instanceof Map || Array.isArray(value))) return;
    seen.add(value);
    for (const item of value.values()) visit(item);
    if (!(value instanceof Map)) return;
    for (const shared of [value.get("<<")].flat()) {
      if (shared instanceof Map) for (const [key, item] of shared) if (!value.has(key)) value.set(key, item);
    }
  }
  visit(document);
  return document;
}
