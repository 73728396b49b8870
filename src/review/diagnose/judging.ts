// Takes the verified fixes of a review through the gate, and gives it the programs that it compares.
import { Refusal } from "../../checker/checker.ts";
import { check } from "../../checker/checks.ts";
import { Failure } from "../../failure.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { cautioned } from "../../fix/label.ts";
import type { Trial } from "../../gate/edited.ts";
import { isSafe, judge, type Claim, type Judged } from "../../gate/gate.ts";
import { editsOverlap } from "../../syntax/edits.ts";
import { spanOf } from "../../syntax/span.ts";
import type { Revision } from "../load/revision.ts";
import type { Planner, View } from "../scope/views.ts";
import type { ContextRequest, Contexts } from "./contexts.ts";
import { faultKey, inReportOrder, isError, isImportError, recommendedEdits, type Mistake } from "./mistake.ts";

const UNCOVERED = "This error shows only after another fix, which needs checking. Check that one first.";
const RIVAL = "The first fix compiles too. Check which of them was meant.";

export interface JudgingRequest extends ContextRequest {
  views: View[];
  planner: Planner;
}

/** What the change caused, and what the base had too. */
type Sorted = Record<"caused" | "inherited", Mistake[]>;

/** The same mistakes, with each fix `safe` or saying what to check. */
export async function withJudgedFixes(
  { caused, inherited }: Sorted,
  request: JudgingRequest,
  contexts: Contexts,
): Promise<Sorted> {
  const fixed = inReportOrder([...caused, ...inherited].filter(({ fixes }) => fixes.length > 0));
  const judged = new Map(fixed.map((mistake) => [mistake, { ...mistake, fixes: [...mistake.fixes] }]));
  const judging = new Judging(request, contexts);
  for (let rank = 0; rank < Math.max(0, ...fixed.map(({ fixes }) => fixes.length)); rank++) {
    // One revision serves all the fixes of a rank. The gate tells each fix's edits from the others.
    const all = fixed.flatMap(({ fixes }) => (fixes[rank] ?? fixes[0])?.edits ?? []);
    const shared = editsOverlap(all) ? undefined : request.original.withEdits(all);
    for (const [mistake, { fixes }] of judged) {
      const fix = fixes[rank];
      if (!fix) continue;
      const repaired = shared ?? request.original.withEdits(fix.edits);
      fixes[rank] = await judging.judge(fix, mistake, claimOf(mistake, request, inherited.includes(mistake)), repaired);
      if (rank > 0 && isSafe(fixes[rank] ?? fix) && !fixes.slice(0, 1).some(isSafe))
        fixes[rank] = cautioned(fix, RIVAL);
      // Once the first fix is shown to do what the old code did, no other way to follow the change is needed.
      if (rank === 0 && mistake.changed && fixes.some(isSafe)) fixes.length = 1;
      if (!shared) await judging.release(repaired);
    }
    if (shared) await judging.release(shared);
  }
  await judging.lowerUncovered([...judged.values()]);
  const replaced = (mistake: Mistake): Mistake => judged.get(mistake) ?? mistake;
  return { caused: caused.map(replaced), inherited: inherited.map(replaced) };
}

/** The finding says what its fixes have to show, so that no rule can choose an easier claim. */
function claimOf(mistake: Mistake, { comparison, isChanged }: JudgingRequest, isOld: boolean): Claim {
  if (!isError(mistake)) return "only a failure changes";
  // Code that the change left alone compiled in the base, which shows what it meant.
  const compiled = comparison !== undefined && !isOld && !mistake.errors.every(({ at }) => isChanged(at));
  return mistake.changed || compiled ? "the same program" : "the same value";
}

class Judging {
  private readonly loaded = new Map<Revision, Map<View, Promise<Omit<Trial, "edits">>>>();

  constructor(
    private readonly request: JudgingRequest,
    private readonly contexts: Contexts,
  ) {}

  async judge(fix: Candidate, { view, errors }: Mistake, claim: Claim, repaired: Revision): Promise<Judged> {
    const others = this.request.views.filter((other) => other !== view && other.module === view.module);
    try {
      return await judge(fix, {
        claim,
        errors: errors.map(({ at }) => at),
        unresolved: errors.filter(isImportError).map(({ at }) => at),
        trials: [view, ...others].map((target) => async () => ({
          ...(await this.trialOn(target, repaired)),
          edits: fix.edits,
        })),
      });
    } catch (error) {
      if (this.request.planner.checker.failure || error instanceof Failure || !(error instanceof Error)) throw error;
      const reason = error instanceof Refusal ? "Go could not list the code to compare it with" : error.message;
      return cautioned(fix, `Check this fix, which could not be examined: ${reason}.`);
    }
  }

  private trialOn(view: View, repaired: Revision): Promise<Omit<Trial, "edits">> {
    const load = async (): Promise<Omit<Trial, "edits">> => ({
      before: await this.contexts.of(view),
      after: await this.contexts.of(view, repaired),
      spanBefore: (at) => repaired.spanBefore(at),
      isWritten: (at) => repaired.editsBefore([{ ...spanOf(at), text: "" }]) === undefined,
    });
    const trials = this.loaded.get(repaired) ?? new Map<View, Promise<Omit<Trial, "edits">>>();
    const trial = trials.get(view) ?? load();
    this.loaded.set(repaired, trials.set(view, trial));
    return trial;
  }

  async release(revision: Revision): Promise<void> {
    this.loaded.delete(revision);
    if (revision !== this.request.original) await Promise.all(this.request.views.map((view) => revision.release(view)));
  }

  /** A `safe` fix stays so only if its error shows in the reviewed files, or after other `safe` fixes alone. */
  async lowerUncovered(mistakes: Mistake[]): Promise<void> {
    const shown: Mistake[] = [];
    let waiting = mistakes.filter((mistake) => isError(mistake) && mistake.fixes.some(isSafe));
    for (let count = -1; waiting.length > 0 && count < shown.length;) {
      count = shown.length;
      const revision = this.request.original.withEdits(
        recommendedEdits(shown.filter(({ fixes: [first] }) => first && isSafe(first))),
      );
      for (const mistake of waiting) if (await showsIn(revision, mistake)) shown.push(mistake);
      waiting = waiting.filter((mistake) => !shown.includes(mistake));
      await this.release(revision);
    }
    for (const mistake of waiting)
      mistake.fixes = mistake.fixes.map((fix) => (isSafe(fix) ? cautioned(fix, UNCOVERED) : fix));
  }
}

/** Uses of a changed declaration are compared with the base, so it is enough that one of them shows. */
async function showsIn(revision: Revision, { view, errors, changed }: Mistake): Promise<boolean> {
  const found = (await check(await revision.program(view))).errors;
  const keys = new Set(found.map(({ code, at }) => faultKey({ code, at: revision.spanBefore(at) })));
  const shows = errors.map((error) => keys.has(faultKey(error)));
  return changed ? shows.includes(true) : !shows.includes(false);
}
