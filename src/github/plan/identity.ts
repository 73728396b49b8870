// Which finding of today's report an earlier comment is about.
import type { Finding } from "../../report/report.ts";
import type { History, Thread } from "../history.ts";
import { idOf } from "../markers.ts";

/** Stands for a finding that is gone, and whose id another has taken. */
const NO_FINDING = "";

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
  const threads = matched.map(({ thread, bySpot }) => {
    const current = (id: string): string => bySpot.get(id) ?? (taken.has(id) ? NO_FINDING : id);
    const suggested = thread.marker.suggested.map((entry) => ({ ...entry, finding: current(entry.finding) }));
    return { ...thread, marker: { ...thread.marker, findings: thread.marker.findings.map(current), suggested } };
  });
  return { ...history, threads };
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
