import type { Cause, Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { causeOf } from "../../report/wording.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import type { Anchor, Diff } from "../diff.ts";
import { chooseSuggestions, editsOf, type Offer, recommendedOffers, type Suggestion } from "./suggestions.ts";

/** What one comment is about: a finding, the findings that one block repairs, or those that one change caused. */
export interface Topic {
  findings: Finding[];
  /** Without one, the topic is told in the review's body. */
  anchor?: Anchor;
  suggestion?: Suggestion;
  cause?: Cause;
}

export type Verified = Pick<Review, "report" | "source" | "compilesWith">;

/** The most important topics, first things first. Their blocks compile alone and together. */
export async function chooseTopics(findings: Finding[], review: Verified, diff: Diff, limit: number): Promise<Topic[]> {
  const barred = new Set<Fix>();
  for (;;) {
    const suggestions = chooseSuggestions(findings, { diff, source: review.source }, barred);
    const topics = byImportance(topicsOf(findings, suggestions, diff), findings).slice(0, limit);
    const culprit = await findCulprit(topics, review);
    if (!culprit) return topics;
    barred.add(culprit.fix);
  }
}

/** Whether it tells of a changed declaration. That finding lasts while its uses and its fix change. */
export function isAboutChange({ findings }: Topic): boolean {
  return findings.some(({ change }) => change);
}

function topicsOf(findings: Finding[], suggestions: Suggestion[], diff: Diff): Topic[] {
  const topics: Topic[] = suggestions.map((suggestion) => ({
    findings: suggestion.offers.map(({ finding }) => finding),
    anchor: suggestion.block.anchor,
    suggestion,
  }));
  const served = new Set(topics.flatMap((topic) => topic.findings));
  const byCause = new Map<string, Topic>();
  for (const finding of findings.filter((finding) => !served.has(finding))) {
    const { change } = finding;
    const cause = causeOf(finding);
    if (!cause) {
      topics.push({ findings: [finding], anchor: ownAnchor(finding, diff) });
      continue;
    }
    // An upgrade can change many declarations on one line of go.mod. Each gets a comment of its own.
    const key = JSON.stringify([cause.path, cause.side, cause.line, change?.name, change?.was]);
    const anchor =
      diff.anchor(cause.path, cause.line, cause.side === "base" ? "LEFT" : "RIGHT") ??
      (change && ownAnchor(finding, diff));
    const topic = byCause.get(key) ?? { findings: [], anchor, cause };
    topic.findings.push(finding);
    byCause.set(key, topic);
  }
  return [...topics, ...byCause.values()];
}

/** The first of the finding's lines that the diff shows. */
function ownAnchor({ path, line, endLine }: Finding, diff: Diff): Anchor | undefined {
  for (let candidate = line; candidate <= endLine; candidate++) {
    const anchor = diff.anchor(path, candidate);
    if (anchor) return anchor;
  }
  return undefined;
}

/** Errors go before warnings, then what has a line to sit on, what breaks more, and what one click repairs. */
function byImportance(topics: Topic[], reportOrder: Finding[]): Topic[] {
  const position = new Map(reportOrder.map((finding, index) => [finding, index]));
  const criteria: ((topic: Topic) => number)[] = [
    ({ findings }) => Number(findings.every(({ severity }) => severity === "warning")),
    ({ anchor }) => Number(!anchor),
    ({ findings }) => -findings.length,
    ({ suggestion }) => Number(!suggestion),
    ({ findings }) => Math.min(...findings.map((finding) => position.get(finding) ?? 0)),
  ];
  return topics.toSorted((a, b) => criteria.map((weigh) => weigh(a) - weigh(b)).find(Boolean) ?? 0);
}

/** The review verified each fix alone and all first fixes together. A block, or all blocks, can be another set. */
async function findCulprit(topics: Topic[], review: Verified): Promise<Offer | undefined> {
  const blocks = topics.flatMap(({ suggestion }) => (suggestion ? [suggestion.offers] : []));
  const recommendedCount = recommendedOffers(review.report.findings).length;
  for (const offers of blocks.length > 1 ? [...blocks, blocks.flat()] : blocks) {
    const isKnown = offers.length === 1 || (offers.length === recommendedCount && offers.every(isRecommended));
    if (!isKnown && !(await review.compilesWith(editsOf(offers)))) return firstToBreak(offers, review);
  }
  return undefined;
}

/** Adds the fixes one by one, the recommended ones first, until they no longer compile. */
async function firstToBreak(offers: Offer[], review: Verified): Promise<Offer | undefined> {
  const suspects = offers.toSorted((a, b) => Number(isRecommended(b)) - Number(isRecommended(a)));
  for (let count = 2; count < suspects.length; count++) {
    const tried = suspects.slice(0, count);
    if (!(await review.compilesWith(editsOf(offers.filter((offer) => tried.includes(offer)))))) return tried.at(-1);
  }
  return suspects.at(-1);
}

function isRecommended({ finding, fix }: Offer): boolean {
  return finding.fixes[0] === fix;
}
