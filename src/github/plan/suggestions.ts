import type { Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import { type Edit, editsOverlap } from "../../syntax/edits.ts";
import type { Anchor, Diff } from "../diff.ts";
import { type Block, blockFor, heightOf } from "./block.ts";

export interface Offer {
  finding: Finding;
  fix: Fix;
}

/** One block, and the fixes that it makes, in the report's order. */
export interface Suggestion {
  offers: Offer[];
  block: Block;
}

export interface Surface {
  diff: Diff;
  source: Review["source"];
}

/** A block is read line by line, so a fix that fits the first height goes before a better one that needs the second. */
const HEIGHTS = [30, 200];
const MAX_OFFERS = 50;

/** Gives each finding the best fix that GitHub can commit, if it has one. No two blocks share a line. */
export function chooseSuggestions(
  findings: readonly Finding[],
  surface: Surface,
  barred: ReadonlySet<Fix>,
): Suggestion[] {
  const order = new Map(findings.map((finding, index) => [finding, index]));
  const byOrder = (a: Offer, b: Offer): number => (order.get(a.finding) ?? 0) - (order.get(b.finding) ?? 0);
  const candidates = findings.flatMap((finding) => candidatesFor(finding, surface, barred));
  const served = new Set<Finding>();
  let chosen: Suggestion[] = [];
  for (const { offer, block } of candidates.sort((a, b) => a.tier - b.tier || a.rank - b.rank)) {
    if (served.has(offer.finding)) continue;
    const own = { offers: [offer], block };
    const neighbours = chosen.filter((other) => touch(own, other));
    const rest = chosen.filter((other) => !neighbours.includes(other));
    const merged = suggestionOf([...neighbours.flatMap(({ offers }) => offers), offer].sort(byOrder), surface);
    if (!merged || rest.some((other) => touch(merged, other))) continue;
    chosen = [...rest, merged];
    served.add(offer.finding);
  }
  return chosen;
}

export function editsOf(offers: readonly Offer[]): Edit[] {
  return offers.flatMap(({ fix }) => fix.edits);
}

/** The first fixes of these findings, which the review has verified together. */
export function recommendedOffers(findings: readonly Finding[]): Offer[] {
  return findings.flatMap((finding) => finding.fixes.slice(0, 1).map((fix) => ({ finding, fix })));
}

/** A change there runs with the repository's secrets, so it is never ours to commit. */
export function isWorkflowFile(path: string): boolean {
  return path.toLowerCase().startsWith(".github/workflows/");
}

export function coversFinding(anchor: Anchor, { path, line, endLine }: Finding): boolean {
  return anchor.side === "RIGHT" && anchor.path === path && anchor.startLine <= endLine && line <= anchor.line;
}

interface Candidate {
  offer: Offer;
  block: Block;
  tier: number;
  rank: number;
}

function candidatesFor(finding: Finding, surface: Surface, barred: ReadonlySet<Fix>): Candidate[] {
  return finding.fixes.flatMap((fix, rank) => {
    const offer = { finding, fix };
    const block = barred.has(fix) ? undefined : suggestionOf([offer], surface)?.block;
    if (!block) return [];
    // Within the diff and away from a broken use, a lesser fix would undo the change that the author came to make.
    if (finding.cause && rank > 0 && !coversFinding(block.anchor, finding)) return [];
    return [{ offer, block, rank, tier: HEIGHTS.findIndex((height) => heightOf(block) <= height) }];
  });
}

function suggestionOf(offers: Offer[], { diff, source }: Surface): Suggestion | undefined {
  const edits = editsOf(offers);
  const [path, ...otherPaths] = new Set(edits.map((edit) => edit.path));
  const text = path === undefined ? undefined : source(path);
  if (!text || otherPaths.length > 0 || offers.length > MAX_OFFERS || editsOverlap(edits)) return undefined;
  const block = blockFor(edits, text, diff);
  return block && heightOf(block) <= Math.max(...HEIGHTS) ? { offers, block } : undefined;
}

/** Insertions at one place belong in one block even if they were anchored on either side of it: their order matters. */
function touch(a: Suggestion, b: Suggestion): boolean {
  const [first, second] = [a.block.anchor, b.block.anchor];
  const gap = Math.max(first.startLine - second.line, second.startLine - first.line);
  if (first.path !== second.path || gap > 1) return false;
  return gap < 1 || insertionPoints(a).some((point) => insertionPoints(b).includes(point));
}

function insertionPoints({ offers }: Suggestion): number[] {
  return editsOf(offers).flatMap(({ start, end }) => (start === end ? [start] : []));
}
