// Compares the review of one state with the whole-package check, and with a review of everything.
import type { Finding, Report } from "../../../src/report/report.ts";
import type { Edit } from "../../../src/syntax/edits.ts";
import { firstEdits } from "../../support/review.ts";
import { isError, placesOf } from "./false-errors.ts";
import type { CompileError, Place } from "./oracle.ts";
import { placeName, samePlace, type Tree } from "./tree.ts";

export interface Difference {
  kind:
    | "missed error"
    | "false error"
    | "error after the fixes"
    | "missed warning"
    | "false warning"
    | "fault"
    | "missed by scope";
  text: string;
}

/** Tells the related places of a warning that are warnings themselves. */
export const REPEATED_WARNING = /same happens/;

export function missedErrors(required: CompileError[], findings: Finding[]): CompileError[] {
  const reported = findings.filter(isError).flatMap(placesOf);
  return required.filter(({ places }) => !places.some((place) => reported.some((other) => samePlace(place, other))));
}

/** What is left after the first fixes must be what a finding without a fix told of. Otherwise a fix caused it or failed to clear it. */
export function errorsAfterFixes(
  left: CompileError[],
  tree: Tree,
  findings: Finding[],
  missed: CompileError[],
): Difference[] {
  const edits = firstEdits(findings);
  const excused = [
    ...findings.filter((finding) => isError(finding) && finding.fixes.length === 0).flatMap(placesOf),
    ...missed.flatMap(({ places }) => places),
  ];
  return left.flatMap((error) => {
    const lines = error.places.flatMap((place) => tree.linesBefore(edits, place));
    const isExcused = lines.some((line) => excused.some((other) => samePlace(line, other)));
    return isExcused ? [] : [{ kind: "error after the fixes", text: tellError(error, lines[0]) }];
  });
}

export function tellError({ message, target, places }: CompileError, place: Place = places[0]): string {
  const where = [target.platform, target.tags && `tags ${target.tags}`].filter(Boolean).join(", ");
  return `${placeName(place)}: ${message.split("\n")[0]}${where && ` (${where})`}`;
}

interface Warning extends Place {
  rule: string;
  message: string;
}

/** Each place of each warning. Those of the family `migration` need a base, so a review of everything has none. */
function warningsIn(findings: Finding[]): Warning[] {
  return findings
    .filter((finding) => !isError(finding) && finding.family !== "migration")
    .flatMap((finding) =>
      [finding, ...finding.related.filter(({ message }) => REPEATED_WARNING.test(message))].map(({ path, line }) => ({
        path,
        line,
        rule: finding.rule,
        message: finding.message,
      })),
    );
}

export interface WarningSides {
  original: Tree;
  edits: Edit[];
  /** Everything in the original, everything in the mutant, and what the review blames on the mutation. */
  before: Finding[];
  after: Finding[];
  narrow: Finding[];
}

export function compareWarnings({ original, edits, ...sides }: WarningSides): {
  added: number;
  differences: Difference[];
} {
  const tree = original.with(edits);
  const [before, after, narrow] = [sides.before, sides.after, sides.narrow].map(warningsIn);
  const same = (a: Warning, b: Warning) => a.rule === b.rule && samePlace(a, b);
  const onOldLine = (warning: Warning) => {
    const lines = original.linesBefore(edits, { path: warning.path, offset: tree.endOfLine(warning) });
    return before.filter((old) => old.rule === warning.rule && lines.some((line) => samePlace(line, old)));
  };
  // A mutant may move a declaration to a new file, and its old warnings with it.
  const hasMoved = (warning: Warning) =>
    original.read(warning.path).length === 0 &&
    before.some((old) => old.rule === warning.rule && original.textAt(old) === tree.textAt(warning));
  const added = after.filter((warning) => onOldLine(warning).length === 0 && !hasMoved(warning));
  // An old warning that now says something else may be counted either way.
  const isFalse = (warning: Warning) =>
    !after.some((other) => same(warning, other)) || onOldLine(warning).some((old) => old.message === warning.message);
  const difference = (kind: Difference["kind"]) => (warning: Warning) => ({
    kind,
    text: `${placeName(warning)}: ${warning.rule}: ${warning.message}`,
  });
  const missed = added.filter((warning) => !narrow.some((other) => same(warning, other)));
  return {
    added: added.length,
    differences: [
      ...missed.map(difference("missed warning")),
      ...narrow.filter(isFalse).map(difference("false warning")),
    ],
  };
}

/** The problems that a review of the original does not have. A nested module that never loaded may fail in other words. */
export function newFaults(report: Report, original: Report): Difference[] {
  const texts = ({ problems, unanalysed }: Report) =>
    [...problems, ...unanalysed].map(({ path, message }) => `${path}: ${message}`);
  const old = [...original.problems, ...original.unanalysed].filter(({ path }) => path.endsWith("/go.mod"));
  return texts(report)
    .filter((text) => !texts(original).includes(text) && !old.some(({ path }) => text.startsWith(path)))
    .map((text) => ({ kind: "fault", text }));
}
