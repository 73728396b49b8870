import type { CompileError } from "../../checker/facts.ts";
import { isImportError } from "./mistake.ts";

/** Without the errors that may only mean that an import did not load. They come back if they outlast that. */
export function withoutUnloaded(errors: readonly CompileError[]): CompileError[] {
  const files = new Set(errors.filter(isImportError).map(({ at }) => at.path));
  const isDoubtful = ({ code, at }: CompileError): boolean =>
    code === "MissingFieldOrMethod" || code === "MissingLitField" || (code === "UndeclaredName" && files.has(at.path));
  return errors.filter((error) => files.size === 0 || !isDoubtful(error));
}
