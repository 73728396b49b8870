// The parts of a comment about a changed declaration whose uses were left behind.
import { counted } from "../../counted.ts";
import type { DeclarationChange, Finding } from "../../report/report.ts";
import { changeHeadline, isSameDeclaration, placesOf } from "../../report/wording.ts";
import { fenced, fitted, folded, foldedIfLong, paragraphs, prose, shorten } from "./markdown.ts";
import { placeLink, type Revision } from "./phrases.ts";

export interface ChangeAccount {
  /** Plain text. */
  headline: string;
  /** Why, and the uses that are left to the reader. */
  body: string;
  /** What a reader who takes the fix does not need. */
  details: string;
}

const MAX_DECLARATION = 700;
const MAX_USES_BYTES = 5000;

/** Only the first of a declaration's findings has an account, which tells of all of them. */
export function changeAccount(finding: Finding, findings: Finding[], revision: Revision): ChangeAccount | undefined {
  const alike = findings.filter((other) => isSameDeclaration(finding, other));
  if (!finding.change || alike[0] !== finding) return undefined;
  const withFix = alike.filter(({ fixes }) => fixes.length > 0);
  const withoutFix = alike.filter(({ fixes }) => fixes.length === 0);
  const declarations = beforeAndNow(finding.change);
  const reasons = new Set(alike.map(({ explanation }) => prose(explanation ?? "")));
  const targets = new Set(alike.map(({ target }) => target));
  const [target] = targets.size === 1 ? targets : [];
  const [fixable, left] = [placesOf(withFix).length, placesOf(withoutFix).length];
  const yours = fixable > 0 ? `${left} of them by hand` : left > 1 ? "them by hand" : "it by hand";
  return {
    headline: changeHeadline(finding, placesOf(alike)),
    body: paragraphs(
      [target && prose(`This fails only on \`${target}\`.`), ...reasons].filter(Boolean).join(" "),
      left > 0 &&
        paragraphs(
          `**Update ${yours}:**`,
          foldedIfLong(`The ${counted(left, "use")} with no fix`, useList(withoutFix, revision)),
          declarations,
        ),
    ),
    details: paragraphs(
      folded(
        `The ${fixable > 1 ? `${fixable} uses` : "use"}${left > 0 ? " with a fix" : ""}`,
        useList(withFix, revision),
      ),
      left === 0 && folded("The declaration, before and now", declarations),
    ),
  };
}

function useList(findings: Finding[], revision: Revision): string {
  const links = new Set(placesOf(findings).map((use) => `- ${placeLink(use, revision)}`));
  return fitted([...links], MAX_USES_BYTES);
}

function beforeAndNow({ was, now, deprecation }: DeclarationChange): string {
  return paragraphs(
    fenced("go", [...declarationLines("Before", was), ...(now ? ["", ...declarationLines("Now", now)] : [])]),
    deprecation && `> ${prose(deprecation.replace(/\s+/g, " "), MAX_DECLARATION)}`,
  );
}

function declarationLines(heading: string, source: string): string[] {
  return [`// ${heading}`, ...shorten(source, MAX_DECLARATION).split(/\r\n?|\n/)];
}
