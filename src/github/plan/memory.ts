// Compares what there is to say with what has been said.
import type { Finding, Report } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { isWithin } from "../../review/scope/import-graph.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import type { Anchor } from "../diff.ts";
import type { History, Thread } from "../history.ts";
import { type CommentMarker, idOf } from "../markers.ts";
import { findingId, spotOf } from "./identity.ts";
import { coversFinding } from "./suggestions.ts";
import { isAboutChange, type Topic } from "./topics.ts";

export interface Retirement {
  thread: Thread;
  reason: NonNullable<CommentMarker["retired"]>;
}

type Reviewed = Pick<Review, "report" | "source">;

export function markerOf({ findings, suggestion }: Topic, anchor: Anchor, source: Review["source"]): CommentMarker {
  const suggested = (suggestion?.offers ?? []).map(({ finding, fix }) => ({
    finding: findingId(finding),
    rule: finding.rule,
    fix: fixId(fix, source),
  }));
  const covered = findings.filter((finding) => coversFinding(anchor, finding));
  const spots = Object.fromEntries(covered.map((finding) => [findingId(finding), spotOf(finding, anchor.line)]));
  return { v: 1, findings: findings.map(findingId), spots, suggested };
}

/** A person who resolves a thread has had the last word on its findings. */
export function withoutDismissed(findings: Finding[], { threads }: History): Finding[] {
  const dismissed = idsIn(threads.filter(({ isResolved }) => isResolved));
  return findings.filter((finding) => !dismissed.has(findingId(finding)));
}

/** What is still to be said. A finding is told again only to give it a block that works, or to take away one that does not. */
export function newTopics(topics: Topic[], { threads, reviews }: History, reviewed: Reviewed): Topic[] {
  const current = currentFindings(reviewed.report);
  const committable = threads.filter(({ marker, isOutdated }) => marker.suggested.length > 0 && !isOutdated);
  const misleading = committable.filter((thread) => !isStillVerified(thread, current, reviewed.source));
  const refused = reviews.flatMap((review) => review.refused);
  const sound = (thread: Thread): boolean => !misleading.includes(thread);
  const suggested = new Set([...idsIn(committable.filter(sound)), ...refused]);
  const inBodies = [...refused, ...reviews.flatMap(({ listed }) => listed)];
  const told = new Set([...idsIn(threads.filter(sound)), ...inBodies]);
  // GitHub hides an outdated comment, and the one on a changed declaration is the only place with its diff.
  const inSight = new Set([...idsIn(threads.filter((thread) => sound(thread) && !thread.isOutdated)), ...inBodies]);

  return topics.flatMap((topic) => {
    const known = topic.suggestion ? suggested : isAboutChange(topic) ? inSight : told;
    const findings = topic.findings.filter((finding) => !known.has(findingId(finding)));
    if (findings.length === 0) return [];
    // A block was verified as a whole, so it goes out as a whole.
    return [topic.suggestion ? topic : { ...topic, findings }];
  });
}

/** The threads whose findings are gone, or are all told again in a later comment. */
export function retirements(threads: Thread[], posting: Topic[], report: Report): Retirement[] {
  const current = currentFindings(report);
  const toldLater = new Set(posting.flatMap(({ findings }) => findings.map(findingId)));
  return threads.toReversed().flatMap((thread): Retirement[] => {
    const remaining = thread.marker.findings.filter((id) => current.has(id));
    const isReplaced = !thread.isResolved && remaining.every((id) => toldLater.has(id));
    for (const id of remaining) toldLater.add(id);
    if (remaining.length > 0) return isReplaced ? [{ thread, reason: "replaced" }] : [];
    return mayBeHidden(thread, report) ? [] : [{ thread, reason: "fixed" }];
  });
}

/** A finding also vanishes when its code cannot be analysed, and that is no repair. */
function mayBeHidden({ path, isOutdated }: Thread, { problems, unanalysed, findings }: Report): boolean {
  const blocksAnalysis = (finding: Finding): boolean =>
    finding.path === path && finding.severity === "error" && finding.fixes.length === 0;
  const isUnanalysed = unanalysed.some((problem) => isWithin(path, problem.path.replace(/(^|\/)go\.mod$/, "") || "."));
  return problems.length > 0 || (!isOutdated && (isUnanalysed || findings.some(blocksAnalysis)));
}

function isStillVerified({ marker }: Thread, current: Map<string, Finding>, source: Review["source"]): boolean {
  return marker.suggested.every((old) => current.get(old.finding)?.fixes.some((fix) => fixId(fix, source) === old.fix));
}

/** Names a fix by what it does to its lines, wherever those have moved. */
function fixId({ edits }: Fix, source: Review["source"]): string {
  const changes = edits.map(({ path, start, end, text }) => {
    const file = source(path);
    const at = file?.position(start);
    return [at && file?.line(at.line), at?.column, end - start, text];
  });
  return idOf(JSON.stringify(changes));
}

function currentFindings({ findings }: Report): Map<string, Finding> {
  return new Map(findings.map((finding) => [findingId(finding), finding]));
}

function idsIn(threads: Thread[]): Set<string> {
  return new Set(threads.flatMap(({ marker }) => marker.findings));
}
