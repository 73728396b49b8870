// Which finding of today's report an earlier comment is about.
import type { Finding } from "../../report/report.ts";
import type { History, Thread } from "../history.ts";
import { idOf } from "../markers.ts";

/** Stands for a finding that is gone, and whose id another has taken. */
const NO_FINDING = "";
/** The rule of every error that has none of its own. */
const GENERAL_RULE = "compile-error";

export function findingId({ fingerprint }: Finding): string {
  return idOf(fingerprint);
}

/** Names a finding by its place under a comment that ends on this line. */
export function spotOf({ rule, line, column }: Finding, commentLine: number): string {
  return `${rule}:${commentLine - line}:${column}`;
}

/**
 * Gives the threads' findings the ids that they have now. A fingerprint changes when its function is renamed, and
 * passes to the next of two identical mistakes when the first is fixed. But GitHub follows a comment's lines for as
 * long as they are unchanged, and a finding of the same rule at the same spot under them is the same finding.
 */
export function withCurrentIds(history: History, findings: readonly Finding[]): History {
  const matched = history.threads.map((thread) => ({ thread, bySpot: matchBySpot(thread, findings) }));
  const taken = new Set(matched.flatMap(({ bySpot }) => [...bySpot].flatMap(([old, id]) => (old === id ? [] : [id]))));
  const successors = successorsOf(findings);
  const known = new Set(history.threads.flatMap(({ marker }) => marker.findings));
  const untoldChanges = findings.filter((finding) => finding.change && !known.has(findingId(finding)));
  const present = new Set(findings.map(findingId));
  const threads = matched.map(({ thread, bySpot }) => {
    const successor = (id: string): string | undefined =>
      bySpot.has(id)
        ? undefined
        : (successorAtSpot(thread, id, findings) ??
          successors.get(id) ??
          (present.has(id) ? undefined : changeAt(thread, id, untoldChanges)));
    const current = (id: string): string => bySpot.get(id) ?? successor(id) ?? (taken.has(id) ? NO_FINDING : id);
    const suggested = thread.marker.suggested.map((entry) => ({ ...entry, finding: current(entry.finding) }));
    const marker = { ...thread.marker, findings: thread.marker.findings.map(current), suggested };
    return { ...thread, marker, isCarriedOver: thread.marker.findings.some(successor) };
  });
  const renamed = (ids: string[]): string[] => ids.map((id) => successors.get(id) ?? id);
  const reviews = history.reviews.map((review) => ({
    ...review,
    listed: renamed(review.listed),
    refused: renamed(review.refused),
  }));
  return { ...history, threads, reviews };
}

/** From the id that an error had as a `compile-error` to that of the finding which covers it now. */
function successorsOf(findings: readonly Finding[]): Map<string, string> {
  const successors = new Map(
    findings.flatMap((finding) =>
      (finding.formerFingerprints ?? []).map((former) => [idOf(former), findingId(finding)] as const),
    ),
  );
  for (const finding of findings) successors.delete(findingId(finding));
  return successors;
}

/** The one error that stands where a thread's `compile-error` stood. */
function successorAtSpot(
  { path, line, isOutdated, marker }: Thread,
  id: string,
  findings: readonly Finding[],
): string | undefined {
  if (isOutdated || line === undefined) return undefined;
  const [only, other] = findings.filter(
    (finding) =>
      finding.path === path &&
      finding.severity === "error" &&
      spotOf({ ...finding, rule: GENERAL_RULE }, line) === marker.spots[id],
  );
  return only && !other ? findingId(only) : undefined;
}

/** The changed declaration that has taken over a finding of any rule: its line, or one of its uses, is the thread's. */
function changeAt(
  { path, side, line, isOutdated, marker }: Thread,
  id: string,
  changes: Finding[],
): string | undefined {
  if (isOutdated || line === undefined || marker.wording !== undefined) return undefined;
  const linesAbove = marker.spots[id]?.split(":")[1];
  const found = changes.find((finding) => {
    const { cause, related } = finding;
    if (linesAbove === undefined)
      return cause?.path === path && cause.line === line && (cause.side === "base") === (side === "LEFT");
    return [finding, ...related].some((use) => use.path === path && use.line === line - Number(linesAbove));
  });
  return found && findingId(found);
}

/** From the ids in a thread's marker to those of the findings that are under it now. */
function matchBySpot({ path, line, isOutdated, marker }: Thread, findings: readonly Finding[]): Map<string, string> {
  if (isOutdated || line === undefined) return new Map();
  const inFile = findings.filter((finding) => finding.path === path);
  return new Map(
    Object.entries(marker.spots).flatMap(([id, spot]) => {
      const there = inFile.filter((finding) => spotOf(finding, line) === spot).map(findingId);
      // Two findings can start at one spot. Then only their fingerprints tell them apart.
      const match = there.length === 1 ? there[0] : there.find((other) => other === id);
      return match === undefined ? [] : [[id, match]];
    }),
  );
}
