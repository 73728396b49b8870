import { Checker } from "../checker/checker.ts";
import { check } from "../checker/checks.ts";
import { Failure } from "../failure.ts";
import type { Review } from "../report/review.ts";
import type { Submodule } from "../runner/runner.ts";
import { awaitedLater } from "../awaited-later.ts";
import { changedFiles, readChange } from "./scope/changed-files.ts";
import type { ReviewRequest } from "./scope/request.ts";
import { download } from "./load/download.ts";
import { ImportGraph, isWithin } from "./scope/import-graph.ts";
import { stoppedReview } from "./conclude/stopped.ts";
import { Revision } from "./load/revision.ts";
import { readReleaseBuilds } from "./scope/released/read.ts";
import { declarationScopeOf } from "./scope/declarations.ts";
import { scopeOf } from "./scope/scope.ts";
import { selectorOf } from "./scope/selection.ts";
import { Sources } from "./load/sources.ts";
import { planViews } from "./scope/views.ts";

/** Reviews a checkout. What cannot be analysed ends up in `problems`; it rejects for an abort or a bug. */
export async function startReview(request: ReviewRequest): Promise<Review> {
  const { root, confined } = request.runner;
  const submodules = await request.runner.submodules();
  const sources = new Sources({ root, confined, submodules });
  try {
    return await runPipeline(request, sources, submodules);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return stoppedReview(error, sources);
  }
}

async function runPipeline(request: ReviewRequest, sources: Sources, submodules: Submodule[]): Promise<Review> {
  const { runner, settings, base, isExhaustive, onStage } = request;
  onStage?.("scope");
  const [checker, changed, released] = await Promise.all([
    Checker.open(runner),
    base ? changedFiles(runner.root, base) : undefined,
    readReleaseBuilds(runner.root, (name) => sources.file(name)?.bytes),
  ]);
  const graph = new ImportGraph(checker.workspace);
  const scope = changed && scopeOf(changed, graph);
  const selector = selectorOf(request, graph);
  const dirs = (scope?.dirs ?? checker.workspace.directories.map((directory) => directory.dir)).filter(
    (dir) => selector.hasPackage(dir) && !submodules.some(({ path }) => isWithin(dir, path)),
  );
  const changedPaths = scope?.inputs.flatMap(({ path }) => path ?? []);
  const planner = { checker, graph, settings, confined: runner.confined, released, changed: changedPaths };
  const [plan, change] = await Promise.all([
    planViews(dirs, planner),
    scope && readChange(runner.root, scope.inputs, sources),
  ]);

  onStage?.("download");
  const planned = plan.views.filter(({ reason }) => reason === "host" || !request.isHostOnly);
  const { views, problems } = await download(planned, runner);
  const uncovered = plan.uncovered.filter((file) => scope?.inputs.some((input) => input.path === file));
  const notChecked = [
    ...(scope?.notChecked ?? []),
    ...uncovered.map((file) => ({ path: file, reason: "Its build constraint asks for no target that is checked" })),
  ];

  // Most of the program is loaded only now, while the checker is already at work.
  onStage?.("type-check");
  const declarations = scope && change && !isExhaustive ? declarationScopeOf(change, scope.dirs, graph) : undefined;
  const original = new Revision({ checker, allowsCgo: runner.allowsCgo, scope: declarations, isExhaustive }, sources);
  if (views[0]) void awaitedLater(original.program(views[0]).then(check));
  const { examine } = await import("./examine.ts");
  return examine({
    request,
    original,
    views,
    planned,
    submodules,
    planner,
    change,
    notChecked,
    selector,
    problems: [...selector.problems, ...plan.problems, ...problems],
  });
}
