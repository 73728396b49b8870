import path from "node:path/posix";
import type { CompileError } from "../../checker/facts.ts";
import type { ImportGraph } from "../scope/import-graph.ts";
import { isImportError } from "./mistake.ts";

/** Without the errors that may only mean that an import did not load. They come back if they outlast that. */
export function withoutUnloaded(errors: readonly CompileError[], graph: ImportGraph): CompileError[] {
  const files = new Set(errors.filter(isImportError).map(({ at }) => at.path));
  const own = [...files].map((file) => path.dirname(file));
  const dirs = new Set([...own, ...graph.importersOf(own)]);
  const isDoubtful = ({ code, at }: CompileError): boolean =>
    code === "UndeclaredName"
      ? files.has(at.path)
      : (code === "MissingFieldOrMethod" || code === "MissingLitField") && dirs.has(path.dirname(at.path));
  return errors.filter((error) => !isDoubtful(error));
}
