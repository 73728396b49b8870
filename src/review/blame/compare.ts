import path from "node:path/posix";
import { flowRoots } from "../../checker/checks.ts";
import type { Program } from "../../checker/program.ts";
import type { Problem } from "../../report/report.ts";
import type { Change } from "../../semantic/change/change.ts";
import { Analysis, type AnalysisRequest } from "../diagnose/analysis.ts";
import { isError, type Mistake } from "../diagnose/mistake.ts";
import type { Revision } from "../load/revision.ts";
import type { View } from "../scope/views.ts";
import { inheritedMistakes, linksOf } from "./blame.ts";
import { causeOf } from "./cause.ts";

export interface Blamed {
  caused: Mistake[];
  inherited: Mistake[];
}

/** With no base, every mistake counts, and nothing shows that a package ever built on an inferred target. */
export function blameAll(mistakes: readonly Mistake[]): Blamed {
  return { caused: mistakes.filter((mistake) => !isForeignError(mistake)), inherited: [] };
}

/** Compares the head's mistakes with the base's. It analyses only as much of the base as has a part in one. */
export class Blame {
  /** What kept the base from being analysed. */
  readonly problems: Problem[] = [];
  readonly base: Revision;
  private readonly baseViews = new Map<View, View>();

  constructor(
    private readonly head: AnalysisRequest,
    private readonly change: Change,
    /** Fetches the modules that the base requires. */
    private readonly download: () => Promise<unknown>,
  ) {
    this.base = head.original.withFiles(change.baseOverlay);
  }

  /** The warnings of one view that the base had too. `program` is the one that they were found in. */
  async oldWarnings(warnings: readonly Mistake[], view: View, program: Program): Promise<Set<Mistake>> {
    const then = { ...baseViewOf(view, warnings, this.change), roots: await flowRoots(program) };
    const rules = this.head.warningRules.filter((rule) => warnings.some((warning) => warning.rule === rule));
    const before = await this.analyse(new Map([[view, then]]), rules);
    if (before.checked.has(then)) return this.inherited(warnings, before);
    // Against a base that cannot be analysed, only the changed lines tell whether a warning is new.
    return new Set(warnings.filter((warning) => linksOf(warning).every((link) => !this.head.isChanged(link))));
  }

  /** Sorts the errors, and finds the cause of each new mistake. The old warnings are known by now. */
  async sort(mistakes: readonly Mistake[]): Promise<Blamed> {
    const errors = mistakes.filter(isError);
    const views = new Map(errors.map(({ view }) => [view, baseViewOf(view, errors, this.change)]));
    const before = await this.analyse(views, []);
    const inherited = this.inherited(errors, before);
    const neverBuilt = (mistake: Mistake): boolean =>
      before.mistakes.some((old) => old.view === views.get(mistake.view) && dirOf(old) === dirOf(mistake));

    const counted = mistakes.filter((mistake) => !isForeignError(mistake) || !neverBuilt(mistake));
    const isOld = (mistake: Mistake): boolean => mistake.isOld ?? inherited.has(mistake);
    const baseView = (view: View): View | undefined => this.baseViews.get(view);
    const comparison = { change: this.change, head: this.head.original, base: this.base, baseView };
    const withCause = async (mistake: Mistake): Promise<Mistake> => ({
      ...mistake,
      cause: await causeOf(mistake, comparison),
    });
    const caused = await Promise.all(counted.filter((mistake) => !isOld(mistake)).map(withCause));
    return { caused, inherited: counted.filter(isOld) };
  }

  /** Those of one view's plain compile errors that the base had too. `errorsOf` finds the base's, and no rule runs. */
  async oldErrors(
    errors: readonly Mistake[],
    view: View,
    errorsOf: (base: Revision, view: View) => Promise<Mistake[]>,
  ): Promise<Set<Mistake>> {
    await this.download();
    return this.inherited(errors, { mistakes: await errorsOf(this.base, baseViewOf(view, errors, this.change)) });
  }

  private async analyse(views: Map<View, View>, warningRules: AnalysisRequest["warningRules"]): Promise<Analysis> {
    if (views.size > 0) await this.download();
    const { planner, isExhaustive } = this.head;
    const request = { original: this.base, views: [...views.values()], planner, warningRules, isChanged: () => false };
    const before = await new Analysis({ ...request, wantsFix: () => false, isExhaustive }).run();
    // What the head cannot load either is told once, as the head's, and a module may be new.
    this.problems.push(
      ...before.problems.filter(({ load, path: at }) => !load || (!load.unavailable && this.base.sources.file(at))),
    );
    for (const [view, then] of views) if (before.checked.has(then)) this.baseViews.set(view, then);
    return before;
  }

  private inherited(mistakes: readonly Mistake[], before: Pick<Analysis, "mistakes">): Set<Mistake> {
    return inheritedMistakes(
      { mistakes, sources: this.head.original.sources },
      { mistakes: before.mistakes, sources: this.base.sources },
      this.change,
    );
  }
}

function baseViewOf(view: View, mistakes: readonly Mistake[], change: Change): View {
  const own = mistakes.filter((mistake) => mistake.view === view);
  const inView = own.flatMap(linksOf).filter((link) => view.known.includes(path.dirname(link.path)));
  const review = [...new Set(inView.map((link) => path.dirname(change.basePath(link.path) ?? link.path)))];
  // Whether a package ever built on a target is a question about all of it.
  const wholeDirs = own.filter(isForeignError).map(dirOf);
  return { ...view, host: undefined, review, dirs: review, known: [...new Set([...view.known, ...review])], wholeDirs };
}

/** An error that no rule recognises, on a target that the package may never have been meant for. */
function isForeignError({ view, rule, errors }: Mistake): boolean {
  return (
    view.reason === "inferred" && rule.severity === "error" && rule.general === true && errors[0]?.code !== "Syntax"
  );
}

function dirOf({ wording }: Mistake): string {
  return path.dirname(wording.at.path);
}
