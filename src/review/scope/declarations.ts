import path from "node:path/posix";
import type { DeclarationScope } from "../../checker/checker.ts";
import type { Change } from "../../semantic/change/change.ts";
import { moduleLines } from "../../semantic/change/modules.ts";
import type { SourceText } from "../../syntax/source-text.ts";
import { isVendored, type ImportGraph } from "./import-graph.ts";
import { compiledInto } from "./scope.ts";

/** The lines of `go.mod` that bear on every declaration of the module. */
const GOVERNING = /^\s*(module|go|godebug)\b[^/\r\n]*/gm;

/** Sorts the change's inputs by how the checker is to find the declarations that they can affect. */
export function declarationScopeOf(change: Change, reach: string[], graph: ImportGraph): DeclarationScope {
  const other = new Map<string, Buffer | undefined>();
  const dirs = new Set<string>();
  const modules = new Set<string>();
  for (const [name, content] of change.baseOverlay) {
    const versions = path.basename(name) === "go.mod" && !isVendored(name) ? change.diff(name) : undefined;
    if (name.endsWith(".go") && !isVendored(name)) {
      other.set(name, content);
    } else if (versions && governing(versions.base) === governing(versions.head)) {
      for (const module of changedModules(versions.base, versions.head)) modules.add(module);
    } else if (!/(^|\/)go\.(work\.)?sum$/.test(name)) {
      for (const dir of compiledInto(name, graph)) dirs.add(dir);
    }
  }
  return { other, dirs: [...dirs], modules: [...modules], reach };
}

function governing(goMod: SourceText): string {
  return (goMod.bytes.toString().match(GOVERNING) ?? []).map((line) => line.trim()).join("\n");
}

function changedModules(base: SourceText, head: SourceText): string[] {
  const [was, now] = [moduleLines(base), moduleLines(head)];
  const written = ({ verb, path, version }: (typeof was)[number]): string => `${verb} ${path} ${version}`;
  const onlyIn = (lines: typeof was, others: typeof was): typeof was => {
    const known = new Set(others.map(written));
    return lines.filter((line) => !known.has(written(line)));
  };
  return [...onlyIn(was, now), ...onlyIn(now, was)].map((line) => line.path);
}
