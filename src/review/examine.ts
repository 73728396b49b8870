import { RULES } from "../rules/index.ts";
import { Analysis, type AnalysisRequest } from "./analysis.ts";
import type { Change } from "./change.ts";
import { blameAll, blameChange } from "./compare.ts";
import { concludeReview } from "./conclusion.ts";
import { downloadForBase } from "./download.ts";
import { isEnabled } from "./filter.ts";
import { isWithin } from "./import-graph.ts";
import type { Problem, Report } from "./report.ts";
import type { Review, ReviewRequest } from "./review.ts";
import type { Revision } from "./revision.ts";
import type { Planner, View } from "./views.ts";

/** A review whose scope is known and whose modules are fetched. */
export interface Prepared {
  request: ReviewRequest;
  original: Revision;
  views: View[];
  planner: Planner;
  change?: Change;
  problems: Problem[];
  notChecked: Report["notChecked"];
}

/** Runs the rules, and blames the change for what it caused. */
export async function examine(prepared: Prepared): Promise<Review> {
  const { request, original, views, planner, change } = prepared;
  const { runner, settings, dir = ".", onStage } = request;
  const head: AnalysisRequest = {
    original,
    views,
    planner,
    warningRules: RULES.filter((rule) => rule.severity === "warning").filter((rule) => isEnabled(rule, settings)),
    fixesWarnings: true,
    isChanged: (span) => change?.firstChangedLine(span) !== undefined,
    onStage,
  };
  const analysis = await Analysis.run(head);
  // A flow can lead out of the folder that was asked for.
  const mistakes = analysis.mistakes.filter(({ wording }) => isWithin(wording.at.path, dir));
  if (!change || mistakes.length === 0) return concludeReview(prepared, analysis, blameAll(mistakes));

  onStage?.("blame");
  await downloadForBase(views, change, runner);
  return concludeReview(prepared, analysis, await blameChange(mistakes, head, change));
}
