import path from "node:path/posix";
import { Analysis, type AnalysisRequest } from "../diagnose/analysis.ts";
import { inheritedMistakes, linksOf } from "./blame.ts";
import { causeOf } from "./cause.ts";
import type { Change } from "../../semantic/change/change.ts";
import { isError, type Mistake } from "../diagnose/mistake.ts";
import type { View } from "../scope/views.ts";

export interface Blamed {
  caused: Mistake[];
  inherited: Mistake[];
}

/** With no base, every mistake counts, and nothing shows that a package ever built on an inferred target. */
export function blameAll(mistakes: readonly Mistake[]): Blamed {
  return { caused: mistakes.filter((mistake) => !isForeignError(mistake)), inherited: [] };
}

/** Sorts the head's mistakes by whether the change caused them. It analyses only the base's packages that have a part in one. */
export async function blameChange(
  mistakes: readonly Mistake[],
  head: AnalysisRequest,
  change: Change,
): Promise<Blamed> {
  const base = head.original.withFiles(change.baseOverlay);
  const baseViews = new Map<View, View>();
  for (const view of new Set(mistakes.map((mistake) => mistake.view))) {
    baseViews.set(view, baseViewOf(view, mistakes, change));
  }
  const warningRules = head.warningRules.filter((rule) => mistakes.some((mistake) => mistake.rule === rule));
  const views = [...baseViews.values()];
  const before = await Analysis.run({
    ...head,
    original: base,
    views,
    warningRules,
    fixesWarnings: false,
    isChanged: () => false,
    comparison: undefined,
    onStage: undefined,
  });
  const baseView = (view: View): View | undefined =>
    [baseViews.get(view)].find((then) => then && before.checked.has(then));

  const inherited = inheritedMistakes(
    { mistakes, sources: head.original.sources },
    { mistakes: before.mistakes, sources: base.sources },
    change,
  );
  // Against a base that cannot be analysed, only the changed lines tell whether a warning is new.
  const isUntouchedWarning = (mistake: Mistake): boolean =>
    !isError(mistake) && !baseView(mistake.view) && linksOf(mistake).every((link) => !head.isChanged(link));
  const neverBuilt = (mistake: Mistake): boolean =>
    before.mistakes.some(
      (old) => old.view === baseViews.get(mistake.view) && isError(old) && dirOf(old) === dirOf(mistake),
    );

  const counted = mistakes.filter((mistake) => !isForeignError(mistake) || !neverBuilt(mistake));
  const isOld = (mistake: Mistake): boolean => inherited.has(mistake) || isUntouchedWarning(mistake);
  const comparison = { change, head: head.original, base, baseView };
  const withCause = async (mistake: Mistake): Promise<Mistake> => ({
    ...mistake,
    cause: await causeOf(mistake, comparison),
  });
  const caused = await Promise.all(counted.filter((mistake) => !isOld(mistake)).map(withCause));
  return { caused, inherited: counted.filter(isOld) };
}

function baseViewOf(view: View, mistakes: readonly Mistake[], change: Change): View {
  const links = mistakes.filter((mistake) => mistake.view === view).flatMap(linksOf);
  const inView = links.filter((link) => view.dirs.includes(path.dirname(link.path)));
  const review = [...new Set(inView.map((link) => path.dirname(change.basePath(link.path) ?? link.path)))];
  return { ...view, review, dirs: [...new Set([...view.dirs, ...review])] };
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
