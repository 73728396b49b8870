import path from "node:path/posix";
import type { Directory, GoModule, Workspace } from "../../checker/checker.ts";

/** Who imports whom in the repository, on any target. */
export class ImportGraph {
  private readonly byDir: Map<string, Directory>;
  private readonly importers = new Map<string, { directory: Directory; inTests: boolean }[]>();

  constructor(readonly workspace: Workspace) {
    this.byDir = new Map(workspace.directories.map((directory) => [directory.dir, directory]));
    for (const directory of workspace.directories) {
      for (const imported of new Set([...directory.imports, ...directory.testImports])) {
        const importers = this.importers.get(imported) ?? [];
        importers.push({ directory, inTests: !directory.imports.includes(imported) });
        this.importers.set(imported, importers);
      }
    }
  }

  directory(dir: string): Directory | undefined {
    return this.byDir.get(dir);
  }

  /** The innermost module around a directory, which need not exist. */
  moduleAround(dir: string): GoModule | undefined {
    return this.workspace.modules.findLast((module) => isWithin(dir, module.dir));
  }

  /** The directories that import these, directly or not. An import by a test reaches no further. */
  importersOf(dirs: Iterable<string>, { withTests } = { withTests: true }): Set<string> {
    const found = new Set<string>();
    const reached = new Set([...dirs].map((dir) => this.importPath(dir)));
    for (const importPath of reached) {
      for (const { directory, inTests } of this.importers.get(importPath) ?? []) {
        if (withTests || !inTests) found.add(directory.dir);
        if (!inTests) reached.add(directory.importPath);
      }
    }
    return found;
  }

  importPath(dir: string): string {
    const module = this.moduleAround(dir);
    return this.byDir.get(dir)?.importPath ?? (module ? path.join(module.path, path.relative(module.dir, dir)) : "");
  }
}

export function isWithin(name: string, dir: string): boolean {
  return dir === "." || name === dir || name.startsWith(`${dir}/`);
}

export function isVendored(name: string): boolean {
  return name.split("/").includes("vendor");
}
