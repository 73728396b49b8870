import type { Finding, WithheldFix } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { applyEdits, type Edit, editsByPath } from "../../syntax/edits.ts";
import { isInside, type Rewrite, rewriteFiles } from "./rewrite-files.ts";

type Fixable = Pick<Review, "report" | "source" | "compilesWith">;

export interface Applied {
  fixed: Finding[];
  rewrites: Rewrite[];
  /** The fixes that were asked for and not written. */
  leftOut: WithheldFix[];
}

/** Writes the recommended fixes that are safe, or all of them. */
export async function applyFixes(review: Fixable, root: string, unsafe: boolean): Promise<Applied> {
  const wanted = review.report.findings.filter(({ fixes: [fix] }) => fix && (unsafe || fix.safety === "safe"));
  const inside = wanted.filter((finding) => editsOf([finding]).every(({ path }) => isInside(root, path)));
  const fixed = await compilingTogether(inside, review);
  const rewrites = rewritesFor(editsOf(fixed), review);
  rewriteFiles(root, rewrites);
  const leftOut = wanted
    .filter((finding) => !fixed.includes(finding))
    .map((finding) => ({
      path: finding.path,
      line: finding.line,
      title: finding.fixes[0]?.title ?? "",
      reason: inside.includes(finding)
        ? "It compiles only together with a fix that was not applied"
        : "It edits a file outside the repository",
    }));
  return { fixed, rewrites, leftOut };
}

/** The review verified all recommended fixes together, but one may lean on another that is now left out. */
async function compilingTogether(wanted: Finding[], review: Fixable): Promise<Finding[]> {
  const leavesNoneOut = wanted.length === review.report.findings.filter(({ fixes }) => fixes.length > 0).length;
  if (leavesNoneOut || wanted.length === 0 || (await review.compilesWith(editsOf(wanted)))) return wanted;
  const kept: Finding[] = [];
  for (const finding of wanted) {
    if (await review.compilesWith(editsOf([...kept, finding]))) kept.push(finding);
  }
  return kept;
}

function editsOf(findings: Finding[]): Edit[] {
  return findings.flatMap(({ fixes }) => fixes[0]?.edits ?? []);
}

function rewritesFor(edits: Edit[], { source }: Fixable): Rewrite[] {
  return [...editsByPath(edits)].map(([path, ofFile]) => {
    const before = source(path)?.bytes;
    if (!before) throw new Error(`A fix edits ${path}, which the review did not read`);
    return { path, before, after: applyEdits(before, ofFile) };
  });
}
