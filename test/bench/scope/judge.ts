// Reviews mutants of one repository, and says where the review differs from its judges.
import path from "node:path";
import { DEFAULT_SETTINGS } from "../../../src/config/settings.ts";
import type { Report } from "../../../src/report/report.ts";
import type { Review } from "../../../src/report/review.ts";
import { startReview } from "../../../src/review/review.ts";
import { openRunner } from "../../../src/runner/open-runner.ts";
import { firstEdits } from "../../support/review.ts";
import { inScratch, writeFiles } from "../../support/scratch.ts";
import { Checkout } from "../replay/checkout.ts";
import { git } from "../replay/history.ts";
import { compareWarnings, errorsAfterFixes, missedErrors, newFaults, tellError, type Difference } from "./compare.ts";
import { falseErrors, isError } from "./false-errors.ts";
import { editsOf, type Mutant, type TriedMutant } from "./mutants.ts";
import { buildOracle, Oracle } from "./oracle.ts";
import { RequiredErrors } from "./required-errors.ts";
import { placeName, Tree } from "./tree.ts";

export interface Verdict {
  differences: Difference[];
  /** How many errors and warnings the review had to report. */
  errors: number;
  warnings: number;
}

export class Judge {
  readonly original: Tree;
  private readonly required: RequiredErrors;
  private everything?: Report;

  private constructor(
    readonly oracle: Oracle,
    originalRoot: string,
    /** Where the mutants are written and reviewed. */
    private readonly root: string,
    private readonly base: string,
  ) {
    this.original = new Tree(originalRoot);
    this.required = new RequiredErrors(oracle);
  }

  /** Works on copies of the clone's latest commit. */
  static open<Result>(clone: string, use: (judge: Judge) => Promise<Result>): Promise<Result> {
    return inScratch((scratch) => {
      const base = git(clone, "rev-parse", "HEAD").trim();
      const [original, reviewed] = ["original", "reviewed"].map((name) => {
        const checkout = new Checkout(path.resolve(clone), path.join(scratch, name));
        checkout.setTo(base);
        return checkout.root;
      });
      return Oracle.open(buildOracle(scratch), original, (oracle) => use(new Judge(oracle, original, reviewed, base)));
    });
  }

  /** Checks a mutant alone, without reviewing it. */
  async try(mutant: Mutant): Promise<TriedMutant & { errors: number }> {
    const errors = await this.required.of(this.original.with(mutant.edits));
    return { ...mutant, errors: errors.length, broken: [...new Set(errors.map(({ declaration }) => declaration))] };
  }

  /** `spoil` alters the review's report before it is compared, to test the judge itself. */
  async judge(mutants: Mutant[], spoil = (report: Report) => report): Promise<Verdict> {
    const before = (this.everything ??= await this.review(this.original, undefined, ({ report }) => report));
    const edits = editsOf(mutants);
    const tree = this.original.with(edits);
    const { report, rechecked } = await this.review(tree, this.base, async (review) => ({
      report: spoil(review.report),
      rechecked: await review.recheck(),
    }));
    const { findings } = report;

    const required = await this.required.of(tree);
    const missed = missedErrors(required, findings);
    const differences: Difference[] = [
      ...newFaults(report, before),
      ...missed.map((error): Difference => ({ kind: "missed error", text: tellError(error) })),
    ];
    for (const { finding, ...place } of await falseErrors(this.oracle, tree, findings))
      differences.push({ kind: "false error", text: `${placeName(place)}: ${finding.rule}: ${finding.message}` });
    const fixes = firstEdits(findings);
    if (fixes.length > 0)
      differences.push(...errorsAfterFixes(await this.required.of(tree.with(fixes)), tree, findings, missed));
    if (rechecked.missedByScope > 0)
      differences.push({
        kind: "missed by scope",
        text: `only the whole-package pass found ${rechecked.missedByScope} errors`,
      });
    differences.push(...newFaults(rechecked, { ...report, problems: [...report.problems, ...before.problems] }));

    const verdict = { differences, errors: required.length, warnings: 0 };
    // Warnings are sought in the repaired code, and without a base the repairs would be others.
    if (required.length > 0 || findings.some(isError)) return verdict;
    const after = await this.review(tree, undefined, (review) => review.report);
    const sides = { before: before.findings, after: after.findings, narrow: findings };
    const warnings = compareWarnings({ original: this.original, edits, ...sides });
    return { ...verdict, warnings: warnings.added, differences: [...differences, ...warnings.differences] };
  }

  /** The mutants that differ alone. If none does, a set of them that differs and from which none can be dropped. */
  async reduce(
    mutants: Mutant[],
    { differences }: Verdict,
  ): Promise<{ mutants: Mutant[]; differences: Difference[] }[]> {
    if (mutants.length === 1) return [{ mutants, differences }];
    const alone = [];
    for (const mutant of mutants) alone.push({ mutants: [mutant], ...(await this.judge([mutant])) });
    const culprits = alone.filter((verdict) => verdict.differences.length > 0);
    if (culprits.length > 0) return culprits;
    let least = { mutants, differences };
    for (const mutant of mutants) {
      const rest = least.mutants.filter((other) => other !== mutant);
      const verdict = rest.length > 1 ? await this.judge(rest) : undefined;
      if (verdict?.differences.length) least = { mutants: rest, differences: verdict.differences };
    }
    return [least];
  }

  private async review<Result>(
    tree: Tree,
    base: string | undefined,
    read: (review: Review) => Result | Promise<Result>,
  ) {
    writeFiles(this.root, tree.overlay);
    const runner = await openRunner({ root: this.root });
    try {
      return await read(await startReview({ runner, base, settings: DEFAULT_SETTINGS }));
    } finally {
      await runner.close();
      const restored = Object.keys(tree.overlay).map((name) => [name, this.original.read(name).toString() || null]);
      writeFiles(this.root, Object.fromEntries(restored));
    }
  }
}
