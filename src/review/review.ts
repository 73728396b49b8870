import path from "node:path/posix";
import { Checker } from "../checker/checker.ts";
import type { Settings } from "../config/settings.ts";
import { Failure } from "../failure.ts";
import { RULES } from "../rules/index.ts";
import type { Runner } from "../runner/runner.ts";
import type { Edit } from "../syntax/edits.ts";
import type { SourceText } from "../syntax/source-text.ts";
import { Analysis, type AnalysisRequest } from "./analysis.ts";
import { Change, changedFiles } from "./change.ts";
import { blameAll, blameChange } from "./compare.ts";
import { concludeReview } from "./conclusion.ts";
import { isEnabled } from "./filter.ts";
import { ImportGraph, isWithin } from "./import-graph.ts";
import { writeOverlayFile } from "./overlay-file.ts";
import { goProblem, problemOf } from "./problems.ts";
import { EMPTY_REPORT, type Problem, type Report } from "./report.ts";
import { Revision } from "./revision.ts";
import { scopeOf } from "./scope.ts";
import { Sources } from "./sources.ts";
import { planViews, type View } from "./views.ts";

export type Stage = "scope" | "download" | "type-check" | "rules" | "flow" | "blame" | "build";

export interface ReviewRequest {
  /** The caller closes it, which also ends the checker. Aborting the runner aborts the review. */
  runner: Runner;
  settings: Settings;
  /** The merge base, as a commit that the checkout has. Without it, everything is reviewed. */
  base?: string;
  /** Limits the review to the packages in this folder, relative to the root. */
  dir?: string;
  /** Called as each stage starts. */
  onStage?: (stage: Stage) => void;
}

export interface Review {
  /** Verified by the checker, and ready to post. */
  readonly report: Report;
  /** A file as it was reviewed. Nothing for one that is missing or outside the checkout. */
  readonly source: (path: string) => SourceText | undefined;
  /** Whether these edits, applied together, add no error on any target. */
  compilesWith(edits: readonly Edit[]): Promise<boolean>;
  /** Runs the real `go build`, with the recommended fixes, and gives the final report. */
  build(): Promise<Report>;
}

/** Reviews a checkout. What cannot be analysed ends up in `problems`; it rejects for an abort or a bug. */
export async function startReview(request: ReviewRequest): Promise<Review> {
  const sources = new Sources(request.runner);
  try {
    return await runPipeline(request, sources);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const report = { ...EMPTY_REPORT, problems: [problemOf(error)] };
    const source = (name: string): SourceText | undefined => sources.file(name);
    return { report, source, compilesWith: () => Promise.resolve(false), build: () => Promise.resolve(report) };
  }
}

async function runPipeline(request: ReviewRequest, sources: Sources): Promise<Review> {
  const { runner, settings, base, dir = ".", onStage } = request;
  onStage?.("scope");
  const [checker, changed] = await Promise.all([
    Checker.open(runner),
    base ? changedFiles(runner.root, base) : undefined,
  ]);
  const graph = new ImportGraph(checker.workspace);
  const scope = changed && scopeOf(changed, graph);
  const dirs = (scope?.dirs ?? checker.workspace.directories.map((directory) => directory.dir)).filter((name) =>
    isWithin(name, dir),
  );
  const planner = { checker, graph, settings, confined: runner.confined };
  const [plan, change] = await Promise.all([
    planViews(dirs, planner),
    scope && Change.read(runner.root, scope.inputs, sources),
  ]);

  onStage?.("download");
  const { views, problems } = await download(plan.views, runner);
  const head: AnalysisRequest = {
    original: new Revision({ checker, allowsCgo: runner.allowsCgo }, sources),
    views,
    planner,
    warningRules: RULES.filter((rule) => rule.severity === "warning").filter((rule) => isEnabled(rule, settings)),
    fixesWarnings: true,
    isChanged: (span) => change?.firstChangedLine(span) !== undefined,
    onStage,
  };
  const analysis = await Analysis.run(head);

  let blamed = blameAll(analysis.mistakes);
  if (change && analysis.mistakes.length > 0) {
    onStage?.("blame");
    await downloadForBase(views, change, runner);
    blamed = await blameChange(analysis.mistakes, head, change);
  }
  const uncovered = plan.uncovered.filter((file) => scope?.inputs.some((input) => input.path === file));
  const notChecked = [
    ...(scope?.notChecked ?? []),
    ...uncovered.map((file) => ({ path: file, reason: "Its build constraint asks for no target that is checked" })),
  ];
  return concludeReview({
    request,
    head,
    analysis,
    blamed,
    change,
    notChecked,
    problems: [...plan.problems, ...problems],
  });
}

/** Gives the views whose modules could be fetched. */
async function download(views: View[], runner: Runner): Promise<{ views: View[]; problems: Problem[] }> {
  const failed = new Map<string, Problem>();
  for (const view of views.filter(({ reason }) => reason === "host")) {
    const output = await runner.downloadModules({ dir: view.module.dir, env: view.env });
    if (output !== undefined)
      failed.set(view.module.dir, goProblem("Go could not fetch what this module needs", output, view));
  }
  return { views: views.filter(({ module }) => !failed.has(module.dir)), problems: [...failed.values()] };
}

/** The base may require other versions. If they cannot be had, it is not analysed, and that is no fault of the change. */
async function downloadForBase(views: View[], { baseOverlay }: Change, runner: Runner): Promise<void> {
  const moduleFiles = new Map([...baseOverlay].filter(([name]) => /^go\.(mod|sum|work)$/.test(path.basename(name))));
  if (moduleFiles.size === 0) return;
  const overlayFile = await writeOverlayFile(runner, moduleFiles);
  for (const { module, env } of views.filter(({ reason }) => reason === "host")) {
    await runner.downloadModules({ dir: module.dir, env, overlayFile });
  }
}
