import type { SourceText } from "../../syntax/source-text.ts";

/** A line of `go.mod` that names a module: its own, one that it requires, or one that it replaces. */
export interface ModuleLine {
  verb: "module" | "require" | "replace";
  path: string;
  /** The version, or what replaces the module. */
  version: string;
  line: number;
}

export function moduleLines(goMod: SourceText | undefined): ModuleLine[] {
  let block = "";
  return (goMod?.bytes.toString() ?? "").split("\n").flatMap((text, index) => {
    const words = text.replace(/\/\/.*|^\uFEFF/g, "").match(/[()]|[^\s()"`]+/g) ?? [];
    if (words.at(-1) === "(" || words[0] === ")") {
      block = words.at(-2) ?? "";
      return [];
    }
    const [verb, path, ...rest] = block === "" ? words : [block, ...words];
    const isNaming = verb === "module" || verb === "require" || verb === "replace";
    return isNaming && path ? [{ verb, path, version: rest.join(" "), line: index + 1 }] : [];
  });
}

/** The module that provides a package: the one with the longest path that leads to it. */
export function providerOf(importPath: string, lines: readonly ModuleLine[]): ModuleLine | undefined {
  const leadsTo = ({ verb, path }: ModuleLine): boolean =>
    verb !== "replace" &&
    `${importPath}/`.startsWith(`${path}/`) &&
    !/^\/v\d+(\/|$)/.test(importPath.slice(path.length));
  return lines.filter(leadsTo).sort((a, b) => b.path.length - a.path.length)[0];
}

/** An import path without its major version, which stands at the end of the module's part of it. */
export function stemOf(path: string): string {
  return path.includes(".") ? path.replace(/[/.]v\d+(?=\/|$)/, "") : path;
}

export interface ModuleMove {
  from: string;
  to: ModuleLine;
  kind: "major" | "owner";
}

/** Where the module of an import path went, if `go.mod` no longer has it. Without a base, only `/vN` shows. */
export function moveOf(
  importPath: string,
  was: readonly ModuleLine[],
  now: readonly ModuleLine[],
): ModuleMove | undefined {
  const old = providerOf(importPath, was);
  const present = now.filter(({ verb }) => verb !== "replace");
  if (providerOf(importPath, now)?.path.startsWith(old?.path ?? "")) return undefined;
  const isAdded = ({ path }: ModuleLine): boolean => !was.some((line) => line.path === path);
  const sole = (lines: ModuleLine[]): ModuleLine | undefined =>
    [lines.filter(isAdded), lines].find(({ length }) => length === 1)?.[0];

  const leads = ({ path }: ModuleLine): boolean =>
    old ? stemOf(old.path) === stemOf(path) : `${stemOf(importPath)}/`.startsWith(`${stemOf(path)}/`);
  const major = sole(present.filter(leads));
  if (major) {
    const rest = stemOf(importPath).slice(stemOf(major.path).length);
    return { from: old?.path ?? importPath.slice(0, importPath.length - rest.length), to: major, kind: "major" };
  }
  const nameOf = ({ path }: ModuleLine): string | undefined =>
    stemOf(path)
      .split("/")
      .at(-1)
      ?.toLowerCase()
      .replace(/^go-?|[-.]go$/g, "");
  const isHeir = (line: ModuleLine): boolean =>
    old !== undefined && line.verb === old.verb && (line.verb === "module" || nameOf(line) === nameOf(old));
  const owner = sole(present.filter(isHeir));
  return old && owner && { from: old.path, to: owner, kind: "owner" };
}

export function movedPath(importPath: string, { from, to }: ModuleMove): string {
  return to.path + importPath.slice(from.length);
}
