import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { Finding, Report, WithheldFix } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { applyFixes } from "./apply-fixes.ts";
import { type Rewrite, rewriteFiles } from "./rewrite-files.ts";

/** A fix can uncover another mistake, so `--fix` reviews again until it has nothing to apply. This only ends a cycle. */
const MOST_ROUNDS = 10;

/** The rounds of `--fix` in one tree. */
export class Fixer {
  /** What was repaired, each at its place before its own round. */
  readonly fixed: Finding[] = [];
  private readonly rewrites = new Map<string, Rewrite>();
  private leftOut: WithheldFix[] = [];
  private rounds = 0;

  constructor(
    private readonly root: string,
    private readonly unsafe: boolean,
  ) {}

  /** Tells whether it changed anything, so that the tree has to be reviewed again. */
  async apply(review: Review): Promise<boolean> {
    if (this.rounds++ === MOST_ROUNDS) return false;
    const { fixed, rewrites, leftOut } = await applyFixes(review, this.root, this.unsafe);
    this.fixed.push(...fixed);
    this.leftOut = leftOut;
    for (const rewrite of rewrites) {
      this.rewrites.set(rewrite.path, {
        ...rewrite,
        before: this.rewrites.get(rewrite.path)?.before ?? rewrite.before,
      });
    }
    return fixed.length > 0;
  }

  hasChanged(file: string): boolean {
    return this.rewrites.has(file);
  }

  /** Makes the same changes in the tree that this one is a copy of. */
  repeatIn(root: string): void {
    rewriteFiles(root, [...this.rewrites.values()]);
  }

  /** The last report, whose `withheld` says why findings are left. It names their lesser fixes only if `inFull`. */
  withReasons(report: Report, inFull: boolean): Report {
    const unfixable = report.findings.filter(({ fixes }) => fixes.length === 0);
    const reasons = unfixable.flatMap(
      ({ path, line }) => report.withheld.find((fix) => fix.path === path && fix.line === line) ?? [],
    );
    return { ...report, withheld: [...this.leftOut, ...(inFull ? report.withheld : new Set(reasons))] };
  }

  /** All that was applied, for `git apply` or `patch -p1` in the root. */
  patch(): string {
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return [...this.rewrites.values()]
      .sort((a, b) => a.path.localeCompare(b.path, "en"))
      .map(({ path, before, after }) =>
        createTwoFilesPatch(`a/${path}`, `b/${path}`, String(before), String(after), undefined, undefined, options),
      )
      .join("");
  }
}
