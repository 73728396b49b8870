import path from "node:path/posix";
import picomatch from "picomatch";
import type { Directory } from "../../checker/checker.ts";
import type { ChangedFile } from "../../semantic/change/change.ts";
import { isVendored, isWithin, type ImportGraph } from "./import-graph.ts";
import type { Report } from "../../report/report.ts";

export interface Scope {
  /** The directories whose packages the change can have broken. */
  dirs: string[];
  /** The changed files that are inputs of those. */
  inputs: ChangedFile[];
  notChecked: Report["notChecked"];
}

const MODULE_FILE = /^go\.(mod|sum|work|work\.sum)$/;
const FOREIGN_SOURCE = /\.(c|cc|cpp|cxx|m|h|hh|hpp|hxx|f|F|for|f90|s|S|sx|swig|swigcxx|syso)$/;

/** The changed packages and their importers. */
export function scopeOf(files: (ChangedFile & { isLinked?: true })[], graph: ImportGraph): Scope {
  const embedders = graph.workspace.directories.filter(({ embeds }) => embeds.length > 0).map(embedMatcher);
  const changed = new Set<string>();
  const exported = new Set<string>();
  const scope: Scope = { dirs: [], inputs: [], notChecked: [] };
  for (const file of files) {
    let isInput = false;
    for (const name of new Set([file.path, file.basePath].filter((either) => either !== undefined))) {
      const dirs = [...compiledInto(name, graph), ...embedders.flatMap((embedder) => embedder(name))];
      isInput ||= dirs.length > 0;
      for (const dir of dirs) changed.add(dir);
      if (!name.endsWith("_test.go")) for (const dir of dirs) exported.add(dir);
    }
    if (isInput) scope.inputs.push(file);
    if (file.path?.endsWith(".go") && !file.isLinked && isIgnoredByGo(file.path, graph)) {
      scope.notChecked.push({ path: file.path, reason: "Go ignores files and folders like this one" });
    }
  }
  scope.dirs = [...new Set([...changed, ...graph.importersOf(exported)])].filter((dir) => graph.directory(dir)).sort();
  return scope;
}

/** The directories that a file is compiled into. They may be gone, or be ones that Go builds only when imported. */
export function compiledInto(name: string, graph: ImportGraph): string[] {
  const dir = path.dirname(name);
  const vendoring = /^(?:(.*?)\/)?vendor\//.exec(name);
  if (vendoring) return governedFrom(vendoring[1] ?? ".", graph);
  if (MODULE_FILE.test(path.basename(name))) return governedFrom(dir, graph);
  if (/^[._]/.test(path.basename(name))) return [];
  if (name.endsWith(".go")) return [dir];
  // Git names a folder as changed only if it is a submodule.
  if (!FOREIGN_SOURCE.test(name))
    return graph.workspace.directories.map((inner) => inner.dir).filter((inner) => isWithin(inner, name));
  if (graph.directory(dir)) return [dir];
  // A header can be included from anywhere, so every cgo package of the module may have it as an input.
  const module = graph.moduleAround(dir)?.dir;
  const usesCgo = (directory: Directory): boolean => directory.module === module && directory.imports.includes("C");
  return graph.workspace.directories.filter(usesCgo).map((directory) => directory.dir);
}

/** The directories that a go.mod, go.work or vendor folder in `dir` has, or had, a say in. */
function governedFrom(dir: string, graph: ImportGraph): string[] {
  const around = graph.moduleAround(dir)?.dir;
  const modules = graph.workspace.modules.filter(
    (module) => module.dir === around || module.work === path.join(dir, "go.work"),
  );
  const isGoverned = ({ module }: Directory): boolean =>
    module === undefined || modules.some((own) => own.dir === module);
  return graph.workspace.directories
    .filter((directory) => isWithin(directory.dir, dir) && isGoverned(directory))
    .map((directory) => directory.dir);
}

function isIgnoredByGo(name: string, graph: ImportGraph): boolean {
  if (isVendored(name)) return false;
  return /^[._]/.test(path.basename(name)) || !graph.directory(path.dirname(name));
}

function embedMatcher({ dir, embeds }: Directory): (name: string) => string[] {
  const patterns = embeds.filter(Boolean).flatMap((pattern) => [pattern, `${pattern}/**`]);
  const matches = picomatch(patterns, { dot: true, nobrace: true, noextglob: true, nonegate: true });
  return (name) => (isWithin(name, dir) && matches(path.relative(dir, name)) ? [dir] : []);
}
