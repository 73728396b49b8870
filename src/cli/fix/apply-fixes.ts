import type { Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { applyEdits, type Edit, editsByPath } from "../../syntax/edits.ts";
import { isInside, type Rewrite, rewriteFiles } from "./rewrite-files.ts";

type Fixable = Pick<Review, "report" | "source" | "compilesWith">;

/** Writes the recommended fixes that are safe, or all of them, and gives the findings that they repair. */
export async function applyFixes(review: Fixable, root: string, unsafe: boolean): Promise<Finding[]> {
  const wanted = review.report.findings.filter(({ fixes: [fix] }) => {
    return fix && (unsafe || fix.safety === "safe") && fix.edits.every(({ path }) => isInside(root, path));
  });
  const chosen = await compilingTogether(wanted, review);
  rewriteFiles(root, rewritesFor(editsOf(chosen), review));
  return chosen;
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
