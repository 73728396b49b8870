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
import type { Report } from "../../report/report.ts";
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

type Display = Pick<SummaryContent, "revision" | "oneClick" | "remarks">;

export async function analyse(work: Work, source: Source): Promise<Analysis> {
  const { settings, mistakes } = await readSettings(work.repo);
  const runner = await work.openRunner(source);
  const review = await startReview({ runner, settings, base: source.base, onStage: work.metrics.stage });
  return { review, settings, mistakes, root: runner.root };
}

export async function analysePullRequest(work: Work, pull: PullRequest): Promise<PullAnalysis> {
  const base = await mergeBaseOf(work.repo, pull, work.mergeBaseByGit);
  const analysis = await analyse(work, sourceOf(pull, base));
  return { ...analysis, checkout: { root: analysis.root, base } };
}

export function sourceOf({ repository, head, isFork }: PullRequest, base: string): Source {
  return { repository, head: head.sha, base, isFork };
}

/** Runs the real build, which alone may turn a check green, and words the outcome. */
export async function buildAndConclude(work: Work, analysis: Analysis, display: Display): Promise<CheckResult> {
  return resultOf(work, await analysis.review.build(), analysis, display);
}

export function resultOf(
  work: Work,
  report: Report,
  { review, settings, mistakes }: Analysis,
  display: Display,
): CheckResult {
  for (const { rule } of report.findings) work.metrics.finding(rule);
  return {
    ...renderSummary({ ...display, report, source: review.source, settingsMistakes: mistakes }),
    conclusion: verdictOf(report, settings),
    annotations: annotationsOf(report.findings),
    hasButton: display.oneClick === "button" && recommendedOffers(report.findings).length > 0,
  };
}

export function canCommitTo({ permissions }: Work, { isFork }: PullRequest): boolean {
  return permissions.contents === "write" && !isFork;
}
