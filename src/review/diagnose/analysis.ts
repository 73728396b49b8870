import path from "node:path/posix";
import PQueue from "p-queue";
import { check, differsOn, flowGaps, forgetFlow, withTypes, type Checked } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import type { Program } from "../../checker/program.ts";
import { Failure } from "../../failure.ts";
import { RULES } from "../../rules/index.ts";
import { compileError, inCompilerWords } from "../../rules/mismatch/compile-error.ts";
import type { Diagnosis, Wording } from "../../fix/diagnosis.ts";
import type { ErrorDiagnosis, Rule, WarningRule } from "../../rules/rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { awaitedLater } from "../../awaited-later.ts";
import { Contexts, type ContextRequest } from "./contexts.ts";
import { followThrough } from "./follow-through.ts";
import { byDeclaration, disentangled } from "./gather.ts";
import { pastLimit } from "./limits.ts";
import { formatted } from "./tidy.ts";
import { withoutUnloaded } from "./unloaded.ts";
import { repairUses } from "./uses.ts";
import { withFollowUp, type Trail } from "./follow-up.ts";
import { faultKey, isError, recommendedEdits, type Mistake } from "./mistake.ts";
import { problemOf, ruleProblem, unavailableProblem, unbuiltProblem, type LoadProblem } from "../load/problems.ts";
import { best, groupByCause, type Diagnosed, type Repair } from "./repair.ts";
import type { Problem } from "../../report/report.ts";
import type { Stage } from "../scope/request.ts";
import type { Revision } from "../load/revision.ts";
import { Verifier, type Verified } from "./verifier.ts";
import type { Planner, View } from "../scope/views.ts";

/** A repair can uncover an error that it hid, and repairing that one another. */
const MOST_ROUNDS = 5;

/** With more views than this, only the host's stay in memory. */
const MOST_VIEWS_KEPT = 6;

export interface AnalysisRequest extends ContextRequest {
  views: View[];
  planner: Planner;
  warningRules: WarningRule[];
  /** Picks the warnings that the base had too, from those found in one program. */
  oldWarnings?: (warnings: Mistake[], view: View, program: Program) => Promise<Set<Mistake>>;
  /** Whether a warning gets fixes. Compile errors always do, because the flow analysis needs them repaired. */
  wantsFix: (warning: Mistake) => boolean;
  /** Checks every target, even where nothing can differ from the host. */
  isExhaustive?: boolean;
  onStage?: (stage: Stage) => void;
}

/** Finds and repairs the mistakes of one revision, view by view. */
export class Analysis {
  mistakes: Mistake[] = [];
  readonly problems: (Problem & Partial<LoadProblem>)[] = [];
  /** Where the searches that used up their budget started. */
  readonly exhausted = new Set<string>();
  readonly checked = new Map<View, Checked>();
  readonly verifier: Verifier;
  /** Each loads a program of its own, so they take turns. */
  private readonly followUps = new PQueue({ concurrency: 1 });
  private readonly contexts: Contexts;
  private readonly seen = new Set<string>();
  private errorsDiagnosed = 0;
  /** The original with the fixes of compile errors so far. */
  private repaired: Revision;

  private constructor(private readonly request: AnalysisRequest) {
    this.verifier = new Verifier(request);
    this.contexts = new Contexts(request);
    this.repaired = request.original;
  }

  /** It rejects only if the checker has stopped. */
  static async run(request: AnalysisRequest): Promise<Analysis> {
    const analysis = new Analysis(request);
    const refused = new Set<string>();
    for (const view of request.views) {
      if (refused.has(view.module.dir)) continue;
      try {
        if (await analysis.canDiffer(view)) await analysis.analyse(view);
      } catch (error) {
        if (request.planner.checker.failure) throw error;
        if (view.reason === "host") refused.add(view.module.dir);
        analysis.problems.push(problemOf(error, view));
      }
      if (request.views.length > MOST_VIEWS_KEPT) await analysis.releaseOtherTargets();
    }
    await analysis.gather();
    return analysis;
  }

  /** A further target is not even listed unless something under review can check otherwise there. */
  private async canDiffer(view: View): Promise<boolean> {
    if (!view.host || this.request.isExhaustive) return true;
    const further = this.request.views.filter(({ host }) => host === view.host);
    return (await differsOn(await this.repaired.program(view.host), further))[further.indexOf(view)] ?? true;
  }

  private async analyse(view: View): Promise<void> {
    this.request.onStage?.("type-check");
    const checked = await check(await this.request.original.program(view));
    this.checked.set(view, checked);
    this.request.onStage?.("rules");
    for (let round = 1; await this.repairErrors(view, round < MOST_ROUNDS); round++);
    // A fix may have given an import its new path.
    const after = checked.unavailable.length > 0 ? await check(await this.repaired.program(view)) : checked;
    this.checked.set(view, { ...checked, unavailable: after.unavailable });
    // What the host lacks is lacking on every target, and is one problem.
    const unavailable = after.unavailable.filter((message) => this.isFirst(message));
    if (unavailable.length > 0) this.problems.push(unavailableProblem({ ...after, unavailable }, view));
    this.request.onStage?.("flow");
    await this.findWarnings(view);
    await this.endFlow(await this.repaired.program(view));
  }

  private async endFlow(program: Program): Promise<void> {
    const { exhausted, unbuilt } = await flowGaps(program);
    for (const at of exhausted) this.exhausted.add(faultKey({ code: "", at: this.repaired.spanBefore(at) }));
    for (const note of unbuilt) {
      const at = this.repaired.spanBefore(note.at);
      const line = this.request.original.sources.file(at.path)?.position(at.start).line;
      if (line !== undefined) this.problems.push(unbuiltProblem(note, line));
    }
    await forgetFlow(program);
  }

  /** Handles the errors that are not yet known. Tells whether it repaired any, which may have uncovered more. */
  private async repairErrors(view: View, mayRepair: boolean): Promise<boolean> {
    const revision = this.repaired;
    const context = await this.contextFor(view);
    const { errors } = await check(context.program);
    if (errors.length > 0) this.verifier.erring.add(view);
    const fresh = withoutUnloaded(errors, this.request.planner.graph).filter(({ code, at }) =>
      this.isFirst(faultKey({ code, at: revision.spanBefore(at) })),
    );
    // In order, so that the same fix claims the same variable name in every run. Verifying need not wait for that.
    const verifying: Promise<Diagnosed>[] = [];
    const uses = new Map<string, Diagnosed[]>();
    for (const error of fresh) {
      const explanation = pastLimit(error, this.errorsDiagnosed++, context);
      const found: Diagnosed = explanation
        ? { error, rule: compileError, diagnosis: { ...inCompilerWords(error), explanation } }
        : await this.diagnose(error, context);
      const key = found.diagnosis.changed?.key;
      if (key !== undefined && mayRepair) uses.set(key, [...(uses.get(key) ?? []), found]);
      else if (error.code !== "UnavailableImport") {
        const verified = mayRepair ? this.repairsOf(found, view) : Promise.resolve([]);
        verifying.push(awaitedLater(verified.then((fixes) => ({ ...found, verified: fixes }))));
      }
    }
    const diagnosed = await Promise.all(verifying);
    for (const ofOne of uses.values()) diagnosed.unshift(...(await this.repairUses(ofOne, view)));
    const added = await this.add(groupByCause(diagnosed), view);
    if (added.every(({ fixes }) => fixes.length === 0)) return false;
    this.repaired = this.request.original.withEdits(recommendedEdits(this.mistakes.filter(isError)));
    if (revision !== this.request.original)
      await Promise.all(this.request.views.map((other) => revision.release(other)));
    return true;
  }

  private async diagnose(bare: CompileError, context: RuleContext): Promise<Diagnosed> {
    const error = await withTypes(context.program, bare);
    const canBeRead = error.code !== "Syntax" && context.file(error.at.path) !== undefined;
    let first: Diagnosed | undefined;
    for (const rule of canBeRead ? RULES : []) {
      if (rule.severity !== "error" || (first && rule.family === first.rule.family)) continue;
      const diagnosis = await this.guarded(rule, error.at.path, () => rule.diagnose(error, context));
      if (diagnosis && first) return { ...first, diagnosis: borrowing(first.diagnosis, diagnosis) };
      if (diagnosis?.borrowsCandidates) first = { error, rule, diagnosis };
      else if (diagnosis) return { error, rule, diagnosis };
    }
    const diagnosis = (await compileError.diagnose(error, context)) ?? inCompilerWords(error);
    return { error, rule: compileError, diagnosis };
  }

  private repairUses(uses: Diagnosed[], view: View): Promise<Diagnosed[]> {
    const trail = this.trailOf(this.repaired, view);
    return repairUses(uses, {
      revision: trail.revision,
      verify: (candidate) => this.verifier.alone(candidate, trail.revision, uses[0]?.diagnosis.at),
      follow: (candidate, of) =>
        followThrough(
          candidate,
          of.map(({ error }) => error),
          trail,
        ),
    });
  }

  private trailOf(revision: Revision, view: View): Trail {
    const diagnose = async (error: CompileError, context: RuleContext): Promise<ErrorDiagnosis> =>
      (await this.diagnose(error, context)).diagnosis;
    return { revision, view, contexts: this.contexts, diagnose };
  }

  /** Makes one finding of each changed declaration's uses, and formats what their fixes write. */
  private async gather(): Promise<void> {
    const { original } = this.request;
    const view = this.mistakes.find(({ changed }) => changed)?.view;
    if (!view) return;
    this.mistakes = await formatted(byDeclaration(this.mistakes, original), original, await original.program(view));
  }

  private async findWarnings(view: View): Promise<void> {
    const context = await this.contextFor(view);
    const goMod = path.join(view.module.dir, "go.mod");
    const found = await Promise.all(
      this.request.warningRules.map(async (rule) => {
        const diagnoses = (await this.guarded(rule, goMod, () => rule.inspect(context))) ?? [];
        return diagnoses.map((diagnosis) => ({ rule, diagnosis }));
      }),
    );
    const fresh = found
      .flat()
      .filter(({ rule, diagnosis: { at } }) =>
        this.isFirst(faultKey({ code: rule.name, at: this.repaired.spanBefore(at) })),
      );
    const warnings = fresh.map(({ rule, diagnosis }) => ({
      rule,
      view,
      wording: this.before(diagnosis),
      errors: [],
      fixes: [],
    }));
    const old = warnings.length > 0 ? await this.request.oldWarnings?.(warnings, view, context.program) : undefined;
    // In order, so that the same fix claims the same variable name in every run.
    const repairs: Promise<Repair & Pick<Mistake, "isOld">>[] = [];
    for (const [index, { rule, diagnosis }] of fresh.entries()) {
      const { candidates, ...wording } = diagnosis;
      const warning: Mistake | undefined = warnings[index];
      const isOld = warning && old?.has(warning);
      const wanted = warning && this.request.wantsFix({ ...warning, isOld }) ? candidates : [];
      const proposed = Array.isArray(wanted) ? wanted : await this.guarded(rule, wording.at.path, wanted);
      const verified = this.verify({ at: wording.at, candidates: proposed ?? [] });
      repairs.push(awaitedLater(verified.then((fixes) => ({ rule, wording, errors: [], fixes: best(fixes), isOld }))));
    }
    await this.add(await Promise.all(repairs), view);
  }

  private async repairsOf({ error, diagnosis }: Diagnosed, view: View): Promise<Verified[]> {
    const verified = await this.verify(diagnosis);
    const [first] = diagnosis.candidates;
    if (!first || verified.length > 0) return verified;
    const setting = this.trailOf(this.repaired, view);
    return this.verify({
      at: diagnosis.at,
      candidates: await this.followUps.add(() => withFollowUp(first, error, setting)),
    });
  }

  private async verify({ at, candidates }: Pick<Diagnosis, "at" | "candidates">): Promise<Verified[]> {
    const verified = await Promise.all(
      candidates.map((candidate) => this.verifier.alone(candidate, this.repaired, at)),
    );
    return verified.filter((fix) => fix !== undefined);
  }

  /** Maps repairs back to the reviewed files, and keeps the first fixes that compile together with those so far. */
  private async add(repairs: (Repair & Pick<Mistake, "isOld">)[], view: View): Promise<Mistake[]> {
    const mistakes = repairs.map(({ rule, wording, errors, fixes, changed, isOld }) => ({
      isOld,
      rule,
      changed,
      view,
      wording: this.before(wording),
      errors: errors.map(({ code, at, message }) => ({ code, at: this.repaired.spanBefore(at), message })),
      fixes: fixes.map(({ fix }) => ({ ...fix, wording: fix.wording && this.before(fix.wording) })),
    }));
    const settled = await this.verifier.settle(
      await disentangled(mistakes, this.trailOf(this.request.original, view), this.verifier),
      this.mistakes,
    );
    this.mistakes.push(...settled);
    return settled;
  }

  private before(wording: Wording): Wording {
    return {
      at: this.repaired.spanBefore(wording.at),
      repeatKey: wording.repeatKey,
      message: wording.message,
      explanation: wording.explanation,
      related: wording.related?.map(({ at, message }) => ({ at: this.repaired.spanBefore(at), message })),
    };
  }

  private contextFor(view: View): Promise<RuleContext> {
    return this.contexts.of(view, this.repaired);
  }

  /** One rule's bug must not cost the other findings, nor pass for a clean result. */
  private async guarded<Result>(rule: Rule, at: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (this.request.planner.checker.failure || error instanceof Failure) throw error;
      this.problems.push(ruleProblem(rule, at, error));
      return undefined;
    }
  }

  private isFirst(key: string): boolean {
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  private async releaseOtherTargets(): Promise<void> {
    const others = this.request.views.filter(({ reason }) => reason !== "host");
    await Promise.all(
      [this.request.original, this.repaired].flatMap((revision) => others.map((view) => revision.release(view))),
    );
    await Promise.all(others.map((view) => this.contexts.release(view)));
  }
}

/** What changed says why; the rule for the mismatch itself says how, and has the fixes. */
function borrowing(own: ErrorDiagnosis, other: Diagnosis): ErrorDiagnosis {
  const said = `${other.message.replace(/^./, (initial) => initial.toUpperCase())}.`;
  return {
    ...own,
    explanation: [said, other.explanation ?? own.explanation].filter(Boolean).join(" "),
    candidates: [...own.candidates, ...other.candidates],
  };
}
