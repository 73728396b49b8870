import { RULES } from "../rules/index.ts";
import { Analysis, type AnalysisRequest } from "./diagnose/analysis.ts";
import { blameAll, blameChange } from "./blame/compare.ts";
import { concludeReview } from "./conclude/conclusion.ts";
import { downloadForBase } from "./load/download.ts";
import type { Prepared } from "./load/prepared.ts";
import { isEnabled } from "./conclude/filter.ts";
import type { Review } from "../report/review.ts";

/** Runs the rules, and blames the change for what it caused. */
export async function examine(prepared: Prepared): Promise<Review> {
  const { request, original, views, planner, change } = prepared;
  const { runner, settings, onStage } = request;
  const head: AnalysisRequest = {
    original,
    views,
    planner,
    warningRules: RULES.filter((rule) => rule.severity === "warning").filter((rule) => isEnabled(rule, settings)),
    fixesWarnings: true,
    isChanged: (span) => change?.firstChangedLine(span) !== undefined,
    comparison: change && { change, download: () => downloadForBase(views, change, runner) },
    onStage,
  };
  const analysis = await Analysis.run(head);
  // A flow can lead out of the folder that was asked for.
  const mistakes = analysis.mistakes.filter(({ wording }) => prepared.selector.hasFile(wording.at.path));
  if (!change || mistakes.length === 0) return concludeReview(prepared, analysis, blameAll(mistakes));

  onStage?.("blame");
  await downloadForBase(views, change, runner);
  return concludeReview(prepared, analysis, await blameChange(mistakes, head, change));
}
