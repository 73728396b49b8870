import { ruleUrl } from "../../config/rule-url.ts";
import type { Cause, Finding, RelatedPlace } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { causeOf, placesOf, spread } from "../../report/wording.ts";
import { counted } from "../../counted.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import type { Anchor } from "../diff.ts";
import { withMarker, withoutMarker } from "../markers.ts";
import type { Retirement } from "../plan/memory.ts";
import { coversFinding, editsOf, type Offer, recommendedOffers } from "../plan/suggestions.ts";
import { isAboutChange, type Topic } from "../plan/topics.ts";
import { changeAccount } from "./change.ts";
import { code, fenced, fitted, folded, foldedIfLong, paragraphs, prose } from "./markdown.ts";
import { diffBlock } from "./patch.ts";
import { fixCommand, type OneClick, placeLink, type Revision, ruleLink, shortestWay } from "./phrases.ts";

/** What wording needs to know beside the findings. */
export interface TextContext {
  revision: Revision;
  source: Review["source"];
  oneClick?: OneClick;
}

/** What is told of a finding before its fix, and after it. */
interface Account {
  lead?: string;
  details?: string;
}

/** With a block of 20,000 bytes and the marker, these keep a comment under GitHub's 65,536 characters. */
const BUDGET = { findings: 14_000, places: 4000, details: 8000, advice: 4000, diff: 8000, otherFixes: 8000 };
const MAX_HEADLINE = 400;
const SUGGESTION_FENCE = /^(`{3,})suggestion$/m;

/** A comment says what is wrong, how much of it there is, and the one thing to do. What is long comes last, folded. */
export function renderTopic(topic: Topic, context: TextContext): string {
  const { findings, cause, suggestion } = topic;
  const { revision } = context;
  const offers = suggestion?.offers ?? recommendedOffers(findings);
  const isBreakage = cause && findings.length > 1 && !isAboutChange(topic);
  const accounts = isBreakage
    ? [breakage(cause, topic, revision)]
    : findings.map((one) => account(one, topic, revision));
  const part = (name: keyof Account, maxBytes: number): string =>
    fitted(accounts.map((one) => one[name] ?? "").filter(Boolean), maxBytes, "\n\n");
  return paragraphs(
    part("lead", BUDGET.findings),
    advice(offers),
    suggestion ? fenced("suggestion", suggestion.block.lines) : patch(offers, context),
    part("details", BUDGET.details),
    !isBreakage && otherFixes(offers, context),
    footer(findings),
  );
}

/** The comment folded away under a line that says why, with nothing left in it to commit. */
export function renderRetired({ thread, reason }: Retirement, { sha }: Revision): string {
  const status = reason === "fixed" ? `✅ **Fixed** as of ${sha}.` : `**Replaced** by a newer comment as of ${sha}.`;
  const original = withoutMarker(thread.body).replace(SUGGESTION_FENCE, "$1go");
  return withMarker(paragraphs(status, folded("What this said", original)), { ...thread.marker, retired: reason });
}

function account(finding: Finding, topic: Topic, revision: Revision): Account {
  if (finding.change) return accountOfChange(finding, topic, revision);
  const { anchor } = topic;
  const { message, explanation, target, cause, related } = finding;
  const sentences = [
    target && `This fails only on ${code(target)}.`,
    explanation && prose(explanation),
    whereabouts(finding, anchor, revision),
  ];
  // The reader is looking at the comment's own line, and has just been told of the cause.
  const known = [anchor?.side === "RIGHT" ? anchor : undefined, cause?.side === "head" ? cause : undefined];
  const notes = related.filter((note) => !known.some((place) => isAt(note, place)));
  return {
    lead: paragraphs(`**${prose(message, MAX_HEADLINE)}**`, sentences.filter(Boolean).join(" ")),
    details: notes.length > 0 ? paragraphs("See also:", placeList(`${notes.length} lines`, notes, revision)) : "",
  };
}

function accountOfChange(finding: Finding, { findings, anchor }: Topic, revision: Revision): Account {
  const told = changeAccount(finding, findings, revision);
  if (!told) return {};
  const cause = causeOf(finding);
  const origin =
    cause && !isAt(cause, anchor)
      ? `The cause is in ${causeNote(cause, revision)}.`
      : cause && finding.upgrade && `${prose(cause.message, MAX_HEADLINE)}.`;
  return { lead: paragraphs(`**${prose(told.headline, MAX_HEADLINE)}**`, origin, told.body), details: told.details };
}

/** Where the finding and its cause are, as far as the comment's own place does not say it. */
function whereabouts(finding: Finding, anchor: Anchor | undefined, revision: Revision): string {
  const cause = causeOf(finding);
  const link = placeLink(finding, revision);
  if (cause && isAt(cause, anchor)) return `${prose(cause.message, MAX_HEADLINE)}, which causes this at ${link}.`;
  const place = anchor && coversFinding(anchor, finding) ? [] : [`The mistake is at ${link}.`];
  return [...place, ...(cause ? [`The cause is in ${causeNote(cause, revision)}.`] : [])].join(" ");
}

function isAt({ path, line }: RelatedPlace, other: { path: string; line: number } | undefined): boolean {
  return path === other?.path && line === other.line;
}

function breakage(cause: Cause, { findings, anchor }: Topic, revision: Revision): Account {
  const [explanation, ...others] = new Set(findings.map((finding) => finding.explanation));
  const hasFixes = findings.every(({ fixes }) => fixes.length > 0);
  const list = placeList(`The ${findings.length} findings`, findings, revision);
  return {
    lead: paragraphs(
      `**${prose(`This change breaks ${spread(placesOf(findings), "place")} that it does not touch`)}**`,
      `${anchor ? prose(cause.message, MAX_HEADLINE) : causeNote(cause, revision)}.`,
      explanation && others.length === 0 && prose(explanation),
      !hasFixes && list,
    ),
    details: hasFixes ? list : "",
  };
}

/** A removed line is not in the head, so there is nothing to link to. */
function causeNote(cause: Cause, revision: Revision): string {
  return `${cause.side === "head" ? placeLink(cause, revision) : code(cause.path)}: ${prose(cause.message, MAX_HEADLINE)}`;
}

function placeList(label: string, places: RelatedPlace[], revision: Revision): string {
  const items = places.map((place) => `- ${placeLink(place, revision)}: ${prose(place.message, MAX_HEADLINE)}`);
  return foldedIfLong(label, fitted(items, BUDGET.places));
}

function advice(offers: Offer[]): string {
  const [only, ...others] = new Set(offers.map(({ fix }) => describeFix(fix)));
  if (others.length === 0) return only ? `**Fix:** ${only}` : "";
  const items = [only, ...others].map((sentence) => `- ${sentence}`);
  return paragraphs("**Fixes:**", foldedIfLong(`${items.length} changes`, fitted(items, BUDGET.advice)));
}

function describeFix({ title, consequence }: Fix): string {
  return `${prose(title, MAX_HEADLINE)}.${consequence ? ` **Check:** ${prose(consequence)}` : ""}`;
}

/** For fixes that GitHub cannot commit from a comment. */
function patch(offers: Offer[], { source, oneClick }: TextContext): string {
  if (offers.length === 0) return "";
  const edits = editsOf(offers);
  const files = new Set(edits.map(({ path }) => path)).size;
  return paragraphs(
    `To apply ${offers.length > 1 ? "them" : "it"}, ${shortestWay(offers, oneClick)}.`,
    foldedIfLong(`The diff (${counted(files, "file")})`, diffBlock(edits, source, BUDGET.diff) ?? ""),
  );
}

function otherFixes(offers: Offer[], { source }: TextContext): string {
  const others = offers.flatMap(({ finding, fix: offered }) =>
    finding.fixes
      .filter((fix) => fix !== offered)
      .map((fix) => {
        const command = fixCommand([{ finding, fix }]);
        const remark =
          fix === finding.fixes[0] ? ` ${command} prefers this one, which does not fit in a suggestion.` : "";
        return paragraphs(describeFix(fix) + remark, diffBlock(fix.edits, source, BUDGET.diff));
      }),
  );
  const label = others.length > 1 ? "Other ways to fix it" : "Another way to fix it";
  return folded(label, fitted(others, BUDGET.otherFixes, "\n\n"));
}

function footer(findings: Finding[]): string {
  const rules = [...new Set(findings.map(({ rule }) => rule))];
  const pointers = rules.map((rule) => (ruleUrl(rule) ? ruleLink(rule) : code(`typemend explain ${rule}`)));
  return `<sub>${pointers.join(" · ")}</sub>`;
}
