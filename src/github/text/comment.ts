import { ruleUrl } from "../../config/rule-url.ts";
import type { Cause, DeclarationChange, Finding, RelatedPlace } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { counted } from "../../counted.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import type { Anchor } from "../diff.ts";
import { withMarker, withoutMarker } from "../markers.ts";
import type { Retirement } from "../plan/memory.ts";
import { coversFinding, editsOf, isWorkflowFile, type Offer, recommendedOffers } from "../plan/suggestions.ts";
import { isAboutChange, type Topic } from "../plan/topics.ts";
import { code, fenced, fitted, folded, paragraphs, prose, shorten } from "./markdown.ts";
import { diffBlock } from "./patch.ts";
import {
  APPLY_LABEL,
  BUTTON_NAME,
  FIX_COMMAND,
  type OneClick,
  placeLink,
  type Revision,
  ruleLink,
  SAFE_FIX_COMMAND,
} from "./phrases.ts";

/** What wording needs to know beside the findings. */
export interface TextContext {
  revision: Revision;
  source: Review["source"];
  oneClick?: OneClick;
}

/** With a block of 20,000 bytes and the marker, these keep a comment under GitHub's 65,536 characters. */
const BUDGET = { findings: 14_000, places: 4000, uses: 2000, advice: 4000, diff: 8000, otherFixes: 8000 };
const MAX_HEADLINE = 400;
const MAX_DECLARATION = 700;
const SUGGESTION_FENCE = /^(`{3,})suggestion$/m;

export function renderTopic(topic: Topic, context: TextContext): string {
  const { findings, cause, suggestion } = topic;
  const offers = suggestion?.offers ?? recommendedOffers(findings);
  const isBreakage = cause && findings.length > 1 && !isAboutChange(topic);
  return paragraphs(
    isBreakage
      ? breakage(cause, topic, context.revision)
      : fitted(accounts(topic, context.revision), BUDGET.findings, "\n\n"),
    advice(offers),
    suggestion ? `${fenced("suggestion", suggestion.block.lines)}\n${assurance(offers)}` : patch(offers, context),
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

/** A declaration has two findings if only some of its uses have a fix. It is told once. */
function accounts(topic: Topic, revision: Revision): string[] {
  return topic.findings.flatMap((finding) => {
    const { change } = finding;
    if (!change) return [account(finding, topic, revision)];
    const alike = topic.findings.filter(
      (other) => other.change?.name === change.name && other.change.was === change.was,
    );
    return alike[0] === finding
      ? [paragraphs(changeAccount(finding, change, topic, revision), usesLeft(alike, revision))]
      : [];
  });
}

function account(finding: Finding, { anchor }: Topic, revision: Revision): string {
  const { message, explanation, target, cause, related } = finding;
  const sentences = [
    whereabouts(finding, anchor, revision),
    target && `This fails only on ${code(target)}.`,
    explanation && prose(explanation),
  ];
  // The reader is looking at the comment's own line, and has just been told of the cause.
  const known = [anchor?.side === "RIGHT" ? anchor : undefined, cause?.side === "head" ? cause : undefined];
  const notes = related.filter((note) => !known.some((place) => isAt(note, place)));
  return paragraphs(
    `**${prose(message, MAX_HEADLINE)}**`,
    sentences.filter(Boolean).join(" "),
    fitted(
      notes.map((note) => placeItem(note, revision)),
      BUDGET.places,
    ),
  );
}

/** What a declaration was, and what it is now. */
function changeAccount(
  { message, cause }: Finding,
  change: DeclarationChange,
  { anchor }: Topic,
  revision: Revision,
): string {
  const now = change.now ? ["", ...declarationLines("Now", change.now)] : [];
  return paragraphs(
    `**${prose(message, MAX_HEADLINE)}**`,
    fenced("go", [...declarationLines("Before", change.was), ...now]),
    change.deprecation && `> ${prose(change.deprecation.replace(/\s+/g, " "), MAX_DECLARATION)}`,
    cause && !isAt(cause, anchor) && `The cause is in ${causeNote(cause, revision)}.`,
  );
}

/** Those with a fix go last, next to their diff. */
function usesLeft(findings: Finding[], revision: Revision): string {
  const lists = findings
    .toSorted((a, b) => a.fixes.length - b.fixes.length)
    .map((finding) => {
      const { explanation, target, related, fixes } = finding;
      const uses = [finding, ...related].map((use) => `- ${placeLink(use, revision)}`);
      const where = `${counted(uses.length, "place")}${target ? `, on ${code(target)} only` : ""}`;
      const lead = `Left behind in ${where}${fixes.length === 0 ? ", with no fix" : ""}:`;
      return paragraphs(explanation && prose(explanation), lead, fitted(uses, BUDGET.uses));
    });
  return fitted(lists, BUDGET.findings / 2, "\n\n");
}

function declarationLines(heading: string, source: string): string[] {
  return [`// ${heading}`, ...shorten(source, MAX_DECLARATION).split(/\r\n?|\n/)];
}

/** Where the finding and its cause are, as far as the comment's own place does not say it. */
function whereabouts(finding: Finding, anchor: Anchor | undefined, revision: Revision): string {
  const { cause } = finding;
  const link = placeLink(finding, revision);
  if (cause && isAt(cause, anchor)) return `${prose(cause.message, MAX_HEADLINE)}, which causes this at ${link}.`;
  const place = anchor && coversFinding(anchor, finding) ? [] : [`At ${link}.`];
  return [...place, ...(cause ? [`The cause is in ${causeNote(cause, revision)}.`] : [])].join(" ");
}

function isAt({ path, line }: RelatedPlace, other: { path: string; line: number } | undefined): boolean {
  return path === other?.path && line === other.line;
}

function breakage(cause: Cause, { findings, anchor }: Topic, revision: Revision): string {
  const [explanation, ...others] = new Set(findings.map((finding) => finding.explanation));
  return paragraphs(
    `**This change breaks ${counted(findings.length, "place")} that the pull request does not touch**`,
    `${anchor ? prose(cause.message) : causeNote(cause, revision)}.`,
    fitted(
      findings.map((finding) => placeItem(finding, revision)),
      BUDGET.findings,
    ),
    explanation && others.length === 0 && prose(explanation),
  );
}

/** A removed line is not in the head, so there is nothing to link to. */
function causeNote(cause: Cause, revision: Revision): string {
  return `${cause.side === "head" ? placeLink(cause, revision) : code(cause.path)}: ${prose(cause.message, MAX_HEADLINE)}`;
}

function placeItem(place: RelatedPlace, revision: Revision): string {
  return `- ${placeLink(place, revision)}: ${prose(place.message, MAX_HEADLINE)}`;
}

function advice(offers: Offer[]): string {
  const sentences = [...new Set(offers.map(({ fix }) => describeFix(fix)))];
  return fitted(sentences.length > 1 ? sentences.map((sentence) => `- ${sentence}`) : sentences, BUDGET.advice);
}

function describeFix({ title, consequence }: Fix): string {
  return `${prose(title, MAX_HEADLINE)}.${consequence ? ` **Check:** ${prose(consequence)}` : ""}`;
}

function assurance(offers: Offer[]): string {
  return `Type-checked with ${offers.length > 1 ? "these changes" : "this change"} applied.`;
}

function patch(offers: Offer[], { source, oneClick }: TextContext): string {
  if (offers.length === 0) return "";
  const checked = offers.length > 1 ? "Each of these changes is type-checked." : assurance(offers);
  const sentences = `${checked} GitHub cannot commit this from a comment: ${shortestWay(offers, oneClick)}.`;
  return [diffBlock(editsOf(offers), source, BUDGET.diff), sentences].filter(Boolean).join("\n");
}

function shortestWay(offers: Offer[], oneClick: OneClick | undefined): string {
  const isCommittable = !editsOf(offers).some(({ path }) => isWorkflowFile(path));
  if (isCommittable && oneClick === "button") return `press **${BUTTON_NAME}** on the check run`;
  if (isCommittable && oneClick === "label") return `add the label ${code(APPLY_LABEL)} to this pull request`;
  return `run ${offers.every(({ fix }) => fix.safety === "safe") ? SAFE_FIX_COMMAND : FIX_COMMAND} on this branch`;
}

function otherFixes(offers: Offer[], { source }: TextContext): string {
  const others = offers.flatMap(({ finding: { fixes }, fix: offered }) =>
    fixes
      .filter((fix) => fix !== offered)
      .map((fix) => {
        const remark = fix === fixes[0] ? ` ${FIX_COMMAND} prefers this one, which does not fit in a suggestion.` : "";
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
