import { awaitedLater } from "../../awaited-later.ts";
import { check, flowGaps, flowVariants, forgetFlow, tryEdits, type Checked } from "../../checker/checks.ts";
import type { Program } from "../../checker/program.ts";
import type { Problem } from "../../report/report.ts";
import { problemOf, unavailableProblem, type LoadProblem } from "../load/problems.ts";
import type { Revision } from "../load/revision.ts";
import type { Stage } from "../scope/request.ts";
import type { Planner, View } from "../scope/views.ts";
import { Contexts, type ContextRequest } from "./contexts.ts";
import { Diagnoser } from "./diagnoser.ts";
import { diagnoseErrors } from "./errors.ts";
import { functionFault } from "./faults.ts";
import { byDeclaration, disentangled } from "./gather.ts";
import { asReviewed, faultKey, isError, recommendedEdits, type Fault, type Mistake } from "./mistake.ts";
import { Reach } from "./reach.ts";
import type { Round } from "./round.ts";
import { formatted } from "./tidy.ts";
import { withoutUnloaded } from "./unloaded.ts";
import { Verifier } from "./verifier.ts";
import { findWarnings, type WarningRequest } from "./warnings.ts";

/** A repair can uncover an error that it hid, and repairing that one another. */
const MOST_ROUNDS = 5;

/** Views stay in memory for verifying fixes. With more than this, only those of the host that are still needed do. */
const MOST_VIEWS_KEPT = 6;

export interface AnalysisRequest extends ContextRequest, WarningRequest {
  views: View[];
  planner: Planner;
  /** Checks every target, even where nothing can differ from the host. */
  isExhaustive?: boolean;
  onStage?: (stage: Stage) => void;
}

/** Finds and repairs the mistakes of one revision, view by view. */
export class Analysis {
  mistakes: Mistake[] = [];
  readonly problems: (Problem & Partial<LoadProblem>)[] = [];
  /** What a fault of ours kept from being searched for warnings. */
  readonly unanalysed: Problem[] = [];
  /** Where the searches that used up their budget started. */
  readonly exhausted = new Set<string>();
  readonly checked = new Map<View, Checked>();
  readonly verifier: Verifier;
  private readonly diagnoser: Diagnoser;
  readonly contexts: Contexts;
  private readonly reach: Reach;
  private readonly seen = new Set<string>();
  /** The original with the fixes of compile errors so far. */
  private repaired: Revision;

  constructor(private readonly request: AnalysisRequest) {
    this.verifier = new Verifier(request);
    this.diagnoser = new Diagnoser(request.planner, this);
    this.contexts = new Contexts(request);
    this.reach = new Reach(request);
    this.repaired = request.original;
  }

  /** It rejects only if the checker has stopped. `mistakes` then has what was found until then. */
  async run(): Promise<this> {
    const { views, planner } = this.request;
    const refused = new Set<string>();
    for (const [index, view] of views.entries()) {
      if (refused.has(view.module.dir)) continue;
      try {
        if (await this.reach.includes(view, this.repaired)) await this.analyse(view);
      } catch (error) {
        if (planner.checker.failure) throw error;
        if (view.reason === "host") refused.add(view.module.dir);
        this.problems.push(problemOf(error, view));
      }
      if (views.length > MOST_VIEWS_KEPT || this.mistakes.length === 0) await this.release(views.slice(index + 1));
    }
    this.mistakes = await this.gathered(this.mistakes);
    return this;
  }

  hasSeen(error: Fault): boolean {
    return this.seen.has(faultKey(error));
  }

  /** Keeps these errors from being diagnosed. */
  passOver(errors: readonly Fault[]): void {
    for (const error of errors) this.seen.add(faultKey(error));
  }

  /** Diagnoses the errors that a thorough look at one of the views shows, and gives the new mistakes. */
  async addErrorsOf(thorough: View, view: View): Promise<Mistake[]> {
    const earlier = [...this.mistakes];
    this.verifier.erring.add(view);
    await this.repairInRounds(thorough);
    const added = await this.gathered(this.mistakes.slice(earlier.length));
    this.mistakes = [...earlier, ...added];
    return added;
  }

  private async analyse(view: View): Promise<void> {
    this.request.onStage?.("type-check");
    const checked = await check(await this.request.original.program(view));
    this.checked.set(view, checked);
    this.request.onStage?.("rules");
    await this.repairInRounds(view);
    await this.noteRepairedElsewhere(view, checked.errors);
    // A fix may have given an import its new path.
    const after = checked.unavailable.length > 0 ? await check(await this.repaired.program(view)) : checked;
    this.checked.set(view, { ...checked, unavailable: after.unavailable });
    // What the host lacks is lacking on every target, and is one problem.
    const unavailable = after.unavailable.filter((message) => this.isFirst(message));
    if (unavailable.length > 0) this.problems.push(unavailableProblem({ ...after, unavailable }, view));
    this.request.onStage?.("flow");
    void awaitedLater(this.reach.checkAhead(view, this.repaired));
    const round = await this.roundOf(view);
    await this.reach.note(view, this.repaired);
    if (await this.hasNewFlow(round))
      await this.add(await findWarnings(round, this.request, (key) => this.isFirst(key)), round);
    await this.endFlow(round.context.program);
  }

  /** The ports of one system mostly compile the same files, and then the first speaks for all. */
  private async hasNewFlow({ view, context }: Round): Promise<boolean> {
    if (!view.host || this.request.isExhaustive) return true;
    return (await flowVariants(context.program)).filter((variant) => this.isFirst(variant)).length > 0;
  }

  private async endFlow(program: Program): Promise<void> {
    const { exhausted, faults } = await flowGaps(program);
    for (const at of exhausted) this.exhausted.add(faultKey({ code: "", at: this.repaired.spanBefore(at) }));
    for (const note of faults) {
      const at = this.repaired.spanBefore(note.at);
      const line = this.request.original.sources.file(at.path)?.position(at.start).line;
      if (line !== undefined) this.unanalysed.push(functionFault(at.path, line, note.message));
    }
    await forgetFlow(program);
  }

  private async repairInRounds(view: View): Promise<void> {
    for (let count = 1; await this.repairErrors(view, count < MOST_ROUNDS); count++);
  }

  /** A fix from an earlier view can clear errors that only this one has. They are further places of that fix's mistake. */
  private async noteRepairedElsewhere(view: View, errors: readonly Fault[]): Promise<void> {
    const program = await this.request.original.program(view);
    for (const mistake of this.mistakes.filter(isError)) {
      const [fix] = mistake.fixes;
      if (!fix || mistake.view === view || errors.every((error) => this.hasSeen(error))) continue;
      const cleared = (await tryEdits(program, fix.edits, false)).gone.filter((error) => !this.hasSeen(error));
      this.passOver(cleared);
      mistake.onOtherTargets = [...(mistake.onOtherTargets ?? []), ...cleared.map(({ at }) => at)];
    }
  }

  /** Handles the errors that are not yet known. Tells whether it repaired any, which may have uncovered more. */
  private async repairErrors(view: View, mayRepair: boolean): Promise<boolean> {
    const round = await this.roundOf(view);
    const { revision, context } = round;
    const { errors } = await check(context.program);
    if (errors.length > 0) this.verifier.erring.add(view);
    const fresh = withoutUnloaded(errors, this.request.planner.graph).filter(({ code, at }) =>
      this.isFirst(faultKey({ code, at: revision.spanBefore(at) })),
    );
    const added = await this.add(await diagnoseErrors(fresh, round, mayRepair), round);
    if (added.every(({ fixes }) => fixes.length === 0)) return false;
    this.repaired = this.request.original.withEdits(recommendedEdits(this.mistakes.filter(isError)));
    if (revision !== this.request.original)
      await Promise.all(this.request.views.map((other) => revision.release(other)));
    return true;
  }

  private async roundOf(view: View): Promise<Round> {
    const { repaired: revision, contexts, diagnoser, verifier } = this;
    const diagnose: Round["diagnose"] = async (error, context) => (await diagnoser.diagnose(error, context)).diagnosis;
    return { view, revision, contexts, diagnose, diagnoser, verifier, context: await contexts.of(view, revision) };
  }

  /** Makes one finding of each changed declaration's uses, and formats what their fixes write. */
  private async gathered(mistakes: Mistake[]): Promise<Mistake[]> {
    const { original } = this.request;
    const view = mistakes.find(({ changed }) => changed)?.view;
    return view ? formatted(byDeclaration(mistakes, original), original, await original.program(view)) : mistakes;
  }

  /** Maps mistakes back to the reviewed files, and keeps the first fixes that compile together with those so far. */
  private async add(found: Mistake[], round: Round): Promise<Mistake[]> {
    const mistakes = found.map((mistake) => asReviewed(mistake, round.revision));
    const apart = await disentangled(mistakes, { ...round, revision: this.request.original }, this.verifier);
    const settled = await this.verifier.settle(apart, this.mistakes);
    this.mistakes.push(...settled);
    return settled;
  }

  private isFirst(key: string): boolean {
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  /** Keeps a host's view while its module has views to come, or mistakes whose fixes may be verified again. */
  private async release(coming: View[]): Promise<void> {
    const needed = new Set([...coming, ...this.mistakes.map(({ view }) => view)].map(({ module }) => module));
    const others = this.request.views.filter(
      (view) =>
        !(view === this.reach.ahead && coming.includes(view)) && (view.reason !== "host" || !needed.has(view.module)),
    );
    await Promise.all(
      [this.request.original, this.repaired].flatMap((revision) => others.map((view) => revision.release(view))),
    );
    await Promise.all(others.map((view) => this.contexts.release(view)));
  }
}
