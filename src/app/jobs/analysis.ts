import type { LoadedSettings } from "../../config/load-settings.ts";
import type { CheckResult } from "../../github/check-run.ts";
import type { Checkout } from "../../github/diff.ts";
import { recommendedOffers } from "../../github/plan/suggestions.ts";
import { mergeBaseOf, type PullRequest } from "../../github/pull-request.ts";
import type { Repo } from "../../github/repo.ts";
import { readSettings } from "../../github/settings-file.ts";
import { annotationsOf } from "../../github/text/annotations.ts";
import { renderSummary, type SummaryContent } from "../../github/text/summary.ts";
import { startReview } from "../../review/review.ts";
import type { Review } from "../../report/review.ts";
import { verdictOf } from "../../report/verdict.ts";
import type { JobContext, Source } from "../job-context.ts";

/** A job's context, and the repository that it works on. */
export interface Work extends JobContext {
  repo: Repo;
}

export interface Analysis extends LoadedSettings {
  review: Review;
  /** The checkout. */
  root: string;
}

export interface PullAnalysis extends Analysis {
  checkout: Checkout;
}

export async function analyse(work: Work, source: Source): Promise<Analysis> {
  const { settings, mistakes } = await readSettings(work.repo);
  const runner = await work.openRunner(source);
  const review = await startReview({ runner, settings, base: source.base, onStage: work.metrics.stage });
  return { review, settings, mistakes, root: runner.root };
}

export async function analysePullRequest(work: Work, pull: PullRequest): Promise<PullAnalysis> {
  const base = await mergeBaseOf(work.repo, pull, work.mergeBaseByGit);
  const analysis = await analyse(work, { repository: pull.repository, head: pull.head.sha, base, isFork: pull.isFork });
  return { ...analysis, checkout: { root: analysis.root, base } };
}

/** Runs the real build, which alone may turn a check green, and words the outcome. */
export async function buildAndConclude(
  work: Work,
  { review, settings, mistakes }: Analysis,
  display: Pick<SummaryContent, "revision" | "hasButton" | "remarks">,
): Promise<CheckResult> {
  const report = await review.build();
  for (const { rule } of report.findings) work.metrics.finding(rule);
  return {
    ...renderSummary({ ...display, report, source: review.source, settingsMistakes: mistakes }),
    conclusion: verdictOf(report, settings),
    annotations: annotationsOf(report.findings),
    hasButton: display.hasButton && recommendedOffers(report.findings).length > 0,
  };
}

export function canCommitTo({ permissions }: Work, { isFork }: PullRequest): boolean {
  return permissions.contents === "write" && !isFork;
}
