import path from "node:path/posix";
import PQueue from "p-queue";
import { check, forgetFlow, withTypes, type Checked } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import { Failure } from "../../failure.ts";
import { RULES } from "../../rules/index.ts";
import { compileError, inCompilerWords } from "../../rules/mismatch/compile-error.ts";
import type { Diagnosis, Wording } from "../../fix/diagnosis.ts";
import type { Rule, WarningRule } from "../../rules/rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { spanOf, type Span } from "../../syntax/span.ts";
import { awaitedLater } from "../../awaited-later.ts";
import { withFollowUp } from "./follow-up.ts";
import { faultKey, isError, recommendedEdits, type Mistake } from "./mistake.ts";
import { problemOf, ruleProblem, unavailableProblem } from "../load/problems.ts";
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

export interface AnalysisRequest {
  original: Revision;
  views: View[];
  planner: Planner;
  warningRules: WarningRule[];
  /** Whether warnings get fixes. Compile errors always do, because the flow analysis needs them repaired. */
  fixesWarnings: boolean;
  isChanged: (span: Span) => boolean;
  onStage?: (stage: Stage) => void;
}

/** Finds and repairs the mistakes of one revision, view by view. */
export class Analysis {
  readonly mistakes: Mistake[] = [];
  readonly problems: Problem[] = [];
  readonly checked = new Map<View, Checked>();
  readonly verifier: Verifier;
  /** Each loads a program of its own, so they take turns. */
  private readonly followUps = new PQueue({ concurrency: 1 });
  private readonly seen = new Set<string>();
  /** The original with the fixes of compile errors so far. */
  private repaired: Revision;

  private constructor(private readonly request: AnalysisRequest) {
    this.verifier = new Verifier(request.original, request.views, request.planner);
    this.repaired = request.original;
  }

  /** It rejects only if the checker has stopped. */
  static async run(request: AnalysisRequest): Promise<Analysis> {
    const analysis = new Analysis(request);
    const refused = new Set<string>();
    for (const view of request.views) {
      if (refused.has(view.module.dir)) continue;
      try {
        await analysis.analyse(view);
      } catch (error) {
        if (request.planner.checker.failure) throw error;
        if (view.reason === "host") refused.add(view.module.dir);
        analysis.problems.push(problemOf(error, view));
      }
      if (request.views.length > MOST_VIEWS_KEPT) await analysis.releaseOtherTargets();
    }
    return analysis;
  }

  private async analyse(view: View): Promise<void> {
    this.request.onStage?.("type-check");
    const checked = await check(await this.request.original.program(view));
    this.checked.set(view, checked);
    if (checked.unavailable.length > 0) this.problems.push(unavailableProblem(checked.unavailable, view));
    this.request.onStage?.("rules");
    for (let round = 1; await this.repairErrors(view, round < MOST_ROUNDS); round++);
    this.request.onStage?.("flow");
    await this.findWarnings(view);
    await forgetFlow(await this.repaired.program(view));
  }

  /** Handles the errors that are not yet known. Tells whether it repaired any, which may have uncovered more. */
  private async repairErrors(view: View, mayRepair: boolean): Promise<boolean> {
    const revision = this.repaired;
    const context = await this.contextFor(view);
    const { errors } = await check(context.program);
    const fresh = errors
      .filter(({ code }) => code !== "UnavailableImport")
      .filter(({ code, at }) => this.isFirst(faultKey({ code, at: revision.spanBefore(at) })));
    // In order, so that the same fix claims the same variable name in every run. Verifying need not wait for that.
    const verifying: Promise<Diagnosed>[] = [];
    for (const error of fresh) {
      const found = await this.diagnose(error, context);
      const verified = mayRepair ? this.repairsOf(found, view, context) : Promise.resolve([]);
      verifying.push(awaitedLater(verified.then((fixes) => ({ ...found, verified: fixes }))));
    }
    const diagnosed = await Promise.all(verifying);
    const added = await this.add(groupByCause(diagnosed), view);
    if (added.every(({ fixes }) => fixes.length === 0)) return false;
    this.repaired = this.request.original.withEdits(recommendedEdits(this.mistakes.filter(isError)));
    if (revision !== this.request.original)
      await Promise.all(this.request.views.map((other) => revision.release(other)));
    return true;
  }

  private async diagnose(bare: CompileError, context: RuleContext): Promise<Omit<Diagnosed, "verified">> {
    const error = await withTypes(context.program, bare);
    const canBeRead = error.code !== "Syntax" && context.file(error.at.path) !== undefined;
    for (const rule of canBeRead ? RULES : []) {
      const diagnosis =
        rule.severity === "error" && (await this.guarded(rule, error.at.path, () => rule.diagnose(error, context)));
      if (diagnosis) return { error, rule, diagnosis };
    }
    return {
      error,
      rule: compileError,
      diagnosis: (await compileError.diagnose(error, context)) ?? inCompilerWords(error),
    };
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
    const repairs = fresh.map(async ({ rule, diagnosis }) => {
      const fixes = this.request.fixesWarnings ? best(await this.verify(diagnosis)) : [];
      return { rule, wording: diagnosis, errors: [], fixes };
    });
    await this.add(await Promise.all(repairs), view);
  }

  private async repairsOf(
    { error, diagnosis }: Omit<Diagnosed, "verified">,
    view: View,
    context: RuleContext,
  ): Promise<Verified[]> {
    const verified = await this.verify(diagnosis);
    const [first] = diagnosis.candidates;
    if (!first || verified.length > 0) return verified;
    const diagnose = async (outer: CompileError, later: RuleContext): Promise<Diagnosis> =>
      (await this.diagnose(outer, later)).diagnosis;
    const setting = { revision: this.repaired, view, context, diagnose };
    return this.verify({ candidates: await this.followUps.add(() => withFollowUp(first, error, setting)) });
  }

  private async verify({ candidates }: Pick<Diagnosis, "candidates">): Promise<Verified[]> {
    const verified = await Promise.all(candidates.map((candidate) => this.verifier.alone(candidate, this.repaired)));
    return verified.filter((fix) => fix !== undefined);
  }

  /** Maps repairs back to the reviewed files, and keeps the first fixes that compile together with those so far. */
  private async add(repairs: Repair[], view: View): Promise<Mistake[]> {
    const before = (wording: Wording): Wording => ({
      at: this.repaired.spanBefore(wording.at),
      message: wording.message,
      explanation: wording.explanation,
      related: wording.related?.map(({ at, message }) => ({ at: this.repaired.spanBefore(at), message })),
    });
    const mistakes = repairs.map(({ rule, wording, errors, fixes }) => ({
      rule,
      view,
      wording: before(wording),
      errors: errors.map(({ code, at, message }) => ({ code, at: this.repaired.spanBefore(at), message })),
      fixes: fixes.map(({ fix }) => ({ ...fix, wording: fix.wording && before(fix.wording) })),
    }));
    const settled = await this.verifier.settle(mistakes, this.mistakes);
    this.mistakes.push(...settled);
    return settled;
  }

  private async contextFor(view: View): Promise<RuleContext> {
    const revision = this.repaired;
    return {
      program: await revision.program(view),
      file: (name) => revision.sources.file(name),
      isEditable: (name) => this.request.original.sources.isEditable(name),
      isChanged: (span) => this.request.isChanged(revision.spanBefore(spanOf(span))),
    };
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
  }
}
