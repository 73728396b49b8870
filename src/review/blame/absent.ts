// Errors about something that is not there: a name, a member, a package or an embedded file.
import path from "node:path/posix";
import { dependenciesOf } from "../../checker/checks.ts";
import { importAt, importsOf } from "../../syntax/imports.ts";
import type { Fault, Mistake } from "../diagnose/mistake.ts";
import type { Revision } from "../load/revision.ts";
import { type ImportGraph, isWithin } from "../scope/import-graph.ts";

const MEMBER_CODES = ["MissingFieldOrMethod", "InvalidIfaceAssign"];

/** Whether the change removed what is missing, or a fix supplies it without a guess, as a missing import does. */
export function isAccountedFor({ changed, fixes: [fix] }: Mistake): boolean {
  return changed !== undefined || (fix !== undefined && fix.consequence === undefined);
}

/** The repository's directories in which what an error misses would be declared. They need not exist. */
export async function homesOf(mistake: Mistake, revision: Revision, graph: ImportGraph): Promise<string[]> {
  const [error] = mistake.errors;
  if (!error) return [];
  if (error.code === "UndeclaredName") return [path.dirname(error.at.path)];
  if (MEMBER_CODES.includes(error.code)) {
    const used = await dependenciesOf(await revision.program(mistake.view), error.at);
    return [...new Set(used.map(({ at }) => path.dirname(at.path)))].filter((dir) => graph.directory(dir));
  }
  return importPathsOf(error, revision).flatMap((importPath) => directoryOf(importPath, graph) ?? []);
}

/** The package that is missing, or the ones that the qualifier of a missing name can stand for. */
function importPathsOf({ code, at }: Fault, { sources }: Revision): string[] {
  const file = sources.file(at.path);
  if (code === "BrokenImport") return [importAt(file, at)?.path ?? ""];
  if (code !== "UndeclaredImportedName" || !file) return [];
  const qualifier = file.nodeAt(at).closest("selector_expression", "qualified_type")?.children[0]?.text;
  const imports = importsOf(file.root);
  const named = imports.filter(({ alias, path: imported }) => (alias ?? path.basename(imported)) === qualifier);
  // A package need not be named after its folder.
  return (named.length > 0 ? named : imports.filter(({ alias }) => !alias)).map((spec) => spec.path);
}

function directoryOf(importPath: string, { workspace }: ImportGraph): string | undefined {
  const [module] = workspace.modules
    .filter((candidate) => candidate.path !== "" && isWithin(importPath, candidate.path))
    .sort((a, b) => b.path.length - a.path.length);
  return module && path.join(module.dir, importPath.slice(module.path.length));
}
