import path from "node:path/posix";
import type { Problem } from "../../report/report.ts";
import type { Submodule } from "../../runner/runner.ts";
import { moduleLines } from "../../semantic/change/modules.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import type { LoadProblem } from "../load/problems.ts";
import type { Sources } from "../load/sources.ts";
import { importAt } from "../../syntax/imports.ts";
import { isWithin, type ImportGraph } from "../scope/import-graph.ts";

/** Tells what fails only because a submodule's folder is empty. */
export class MissingSubmodules {
  private readonly missing: Submodule[];

  constructor(
    submodules: readonly Submodule[],
    private readonly graph: ImportGraph,
    private readonly sources: Sources,
  ) {
    this.missing = submodules.filter(({ missing }) => missing !== undefined);
  }

  /** An import of a package inside one, or an embed pattern that leads into one. */
  behindError({ errors: [error] }: Mistake): Problem | undefined {
    if (!error || this.missing.length === 0) return undefined;
    const dir = path.dirname(error.at.path);
    const imported = importAt(this.sources.file(error.at.path), error.at)?.path ?? "";
    const embeds = this.graph.directory(dir)?.embeds.filter((pattern) => error.message.includes(pattern)) ?? [];
    const needs = ({ path: folder }: Submodule): boolean =>
      error.code === "BrokenImport"
        ? isWithin(imported, this.graph.importPath(folder))
        : error.code === "Package" && embeds.some((pattern) => overlaps(path.join(dir, pattern), folder));
    return unchecked(dir, this.missing.find(needs));
  }

  /** A `replace` or a `use` that leads into one. */
  behindProblem({ load }: Problem & Partial<LoadProblem>): Problem | undefined {
    if (!load || this.missing.length === 0) return undefined;
    const { dir, work } = load.view.module;
    const replaced = moduleLines(this.sources.file(path.join(dir, "go.mod"))).flatMap(({ verb, version }) =>
      verb === "replace" ? localPaths(version, dir) : [],
    );
    const used = work ? localPaths(this.sources.file(work)?.bytes.toString() ?? "", path.dirname(work)) : [];
    const needs = ({ path: folder }: Submodule): boolean => [...replaced, ...used].some((to) => isWithin(to, folder));
    return unchecked(path.join(dir, "go.mod"), this.missing.find(needs));
  }
}

function localPaths(text: string, from: string): string[] {
  return (text.match(/(?<![^\s"])\.\.?\/[^\s"]*/g) ?? []).map((relative) => path.join(from, relative));
}

function overlaps(pattern: string, folder: string): boolean {
  const fixed = pattern.replace(/\/?[^/]*[*?[].*/, "") || ".";
  return isWithin(fixed, folder) || isWithin(folder, fixed);
}

function unchecked(at: string, submodule: Submodule | undefined): Problem | undefined {
  return submodule && { path: at, message: `It needs the submodule \`${submodule.path}\`. ${submodule.missing ?? ""}` };
}
