import { withTypes } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import { Failure } from "../../failure.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { cautioned } from "../../fix/label.ts";
import { RULES } from "../../rules/index.ts";
import { compileError, inCompilerWords } from "../../rules/mismatch/compile-error.ts";
import type { ErrorDiagnosis, Rule } from "../../rules/rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { ruleFault, type Faults } from "./faults.ts";
import type { Planner } from "../scope/views.ts";
import { pastLimit } from "./limits.ts";
import type { Diagnosed } from "./causes.ts";

/** Runs rules. One rule's bug must not cost the other findings, nor pass for a clean result. */
export class Diagnoser {
  private errorsSeen = 0;

  constructor(
    private readonly planner: Planner,
    private readonly faults: Faults,
  ) {}

  /** For an error that is to be reported. One past a limit gets the compiler's words. */
  async withinLimits(error: CompileError, context: RuleContext): Promise<Diagnosed> {
    const explanation = pastLimit(error, this.errorsSeen++, context);
    if (explanation === undefined) return this.diagnose(error, context);
    return { error, rule: compileError, diagnosis: { ...inCompilerWords(error), explanation } };
  }

  /** The first rule that recognises an error has it. */
  async diagnose(bare: CompileError, context: RuleContext): Promise<Diagnosed> {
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

  async guarded<Result>(rule: Rule, at: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (this.planner.checker.failure || error instanceof Failure) throw error;
      this.faults[rule.severity === "warning" ? "unanalysed" : "problems"].push(ruleFault(rule, at, error));
      return undefined;
    }
  }
}

/** What changed says why; the rule for the mismatch itself says how, and has the fixes. */
function borrowing(own: ErrorDiagnosis, other: Diagnosis): ErrorDiagnosis {
  const said = `${other.message.replace(/^./, (initial) => initial.toUpperCase())}.`;
  return {
    ...own,
    explanation: [said, other.explanation ?? own.explanation].filter(Boolean).join(" "),
    candidates: [...own.candidates, ...other.candidates.map((candidate) => cautioned(candidate, own.caution))],
  };
}
