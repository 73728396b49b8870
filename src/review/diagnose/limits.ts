import type { CompileError } from "../../checker/facts.ts";
import type { RuleContext } from "../../semantic/context.ts";

/** Each costs a diagnosis and a few trials, and more than this are one mistake many times over. */
const MOST_ERRORS_REPAIRED = 1000;

/** Rules walk up and down an expression from each of its parts. People stay far below this; generators do not. */
const MOST_NESTING = 300;

/** Why an error gets only the compiler's words, if it is past a limit. `count` is how many came before it. */
export function pastLimit(error: CompileError, count: number, context: RuleContext): string | undefined {
  if (count >= MOST_ERRORS_REPAIRED) return `Only the first ${MOST_ERRORS_REPAIRED} errors of a review get fixes.`;
  const node = context.file(error.at.path)?.nodeAt(error.at);
  let depth = 0;
  for (let above = node; above; above = above.parent) depth++;
  for (let level = node?.children ?? []; level.length > 0 && depth <= MOST_NESTING; depth++)
    level = level.flatMap(({ children }) => children);
  return depth > MOST_NESTING ? `Code that is nested more than ${MOST_NESTING} levels deep gets no fix.` : undefined;
}
