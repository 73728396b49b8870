import { Refusal } from "../../checker/checker.ts";
import { check } from "../../checker/checks.ts";
import type { Problem } from "../../report/report.ts";
import { compileError } from "../../rules/mismatch/compile-error.ts";
import type { Blame } from "../blame/compare.ts";
import type { Analysis } from "../diagnose/analysis.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import { withoutUnloaded } from "../diagnose/unloaded.ts";
import type { Prepared } from "../load/prepared.ts";
import { problemOf } from "../load/problems.ts";
import type { Revision } from "../load/revision.ts";
import type { View } from "../scope/views.ts";

/**
 * Has plain `go/types` check every view's packages whole, and gives the mistakes that the narrow review missed.
 * Errors that the base had too are set aside before any rule sees them: a target that never built can have hundreds.
 */
export async function missedMistakes(
  prepared: Prepared,
  analysis: Analysis,
  blame?: Blame,
): Promise<{ mistakes: Mistake[]; problems: Problem[] }> {
  const errorsOf = async (revision: Revision, view: View): Promise<Mistake[]> => {
    try {
      const { errors } = await check(await revision.program(view));
      return withoutUnloaded(errors, prepared.planner.graph)
        .filter(({ code }) => code !== "UnavailableImport")
        .map(({ code, at, message }) => ({
          rule: compileError,
          wording: { at, message },
          errors: [{ code, at, message }],
          fixes: [],
          view,
        }));
    } catch (error) {
      // Where it matters that a module cannot be listed, the narrow review has said so.
      if (error instanceof Refusal) return [];
      throw error;
    } finally {
      await revision.release(view);
    }
  };

  const missedIn = async (narrow: View): Promise<Mistake[]> => {
    const whole = { ...narrow, host: undefined, checksWhole: true };
    const errors = await errorsOf(prepared.original, whole);
    const isNew = (mistake: Mistake): boolean => !mistake.errors.every((error) => analysis.hasSeen(error));
    const old = errors.some(isNew) ? await blame?.oldErrors(errors, whole, errorsOf) : undefined;
    analysis.passOver([...(old ?? [])].flatMap((mistake) => mistake.errors));
    return errors.some(isNew) ? analysis.addErrorsOf(whole, narrow) : [];
  };

  const mistakes: Mistake[] = [];
  const earlierProblems = analysis.problems.length;
  for (const view of prepared.views) {
    try {
      mistakes.push(...(await missedIn(view)));
    } catch (error) {
      if (prepared.planner.checker.failure) throw error;
      analysis.problems.push(problemOf(error, view));
    }
  }
  return { mistakes, problems: analysis.problems.slice(earlierProblems) };
}
