import path from "node:path/posix";
import { quote, unknownName } from "../../config/names.ts";
import type { Problem } from "../../report/report.ts";
import { type ImportGraph, isWithin } from "./import-graph.ts";
import type { ReviewRequest } from "./request.ts";

/** The part of the repository that a review is limited to. */
export interface Selector {
  hasPackage: (dir: string) => boolean;
  /** Whether a finding in this file is reported. */
  hasFile: (file: string) => boolean;
  /** What was named and matches no package. */
  problems: Problem[];
}

export function selectorOf(request: Pick<ReviewRequest, "dir" | "selection">, graph: ImportGraph): Selector {
  const { folders, files, importPaths } = request.selection ?? {
    folders: [request.dir ?? "."],
    files: [],
    importPaths: [],
  };
  const { directories } = graph.workspace;
  const isInFolder = folders.map(folderMatcher);
  const named = importPaths.map((pattern) => {
    const matches = patternMatcher(pattern);
    return { pattern, dirs: directories.filter(({ importPath }) => matches(importPath)).map(({ dir }) => dir) };
  });
  const namedDirs = new Set(named.flatMap(({ dirs }) => dirs));
  const isWhole = (dir: string): boolean => namedDirs.has(dir) || isInFolder.some((matches) => matches(dir));
  const dirsOfFiles = new Set(files.map((file) => path.dirname(file)));
  return {
    hasPackage: (dir) => isWhole(dir) || dirsOfFiles.has(dir),
    hasFile: (file) => isWhole(path.dirname(file)) || files.includes(file),
    problems: named.filter(({ dirs }) => dirs.length === 0).map(({ pattern }) => unmatched(pattern, graph)),
  };
}

function folderMatcher(folder: string): (dir: string) => boolean {
  return folder.includes("...") ? patternMatcher(folder) : (dir) => isWithin(dir, folder);
}

/** As in `go help packages`: `...` is any text, and `net/...` matches `net` too. */
function patternMatcher(pattern: string): (name: string) => boolean {
  const parts = pattern.split("...").map((part) => part.replace(/[^\w/]/g, "\\$&"));
  const expression = new RegExp(`^${parts.join(".*").replace(/\/\.\*$/, "(/.*)?")}$`);
  return (name) => expression.test(name);
}

function unmatched(pattern: string, graph: ImportGraph): Problem {
  const kind = "a folder, a file or a package of this repository";
  const known = graph.workspace.directories.flatMap(({ dir, importPath }) => [dir, importPath]).filter(Boolean);
  return {
    path: ".",
    message: known.length > 0 ? unknownName(pattern, kind, known) : `${quote(pattern)} is not ${kind}.`,
  };
}
