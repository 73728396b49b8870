import { ruleUrl } from "../../config/rule-url.ts";
import type { Cause, Finding, RelatedPlace } from "../../review/report.ts";
import type { Review } from "../../review/review.ts";
import { counted } from "../../review/wording.ts";
import type { Fix } from "../../rules/rule.ts";
import { withMarker, withoutMarker } from "../markers.ts";
import type { Retirement } from "../plan/memory.ts";
import { coversFinding, editsOf, type Offer, recommendedOffers } from "../plan/suggestions.ts";
import type { Topic } from "../plan/topics.ts";
import { code, fenced, fitted, folded, paragraphs, prose } from "./markdown.ts";
import { diffBlock } from "./patch.ts";
import { APPLY_LABEL, FIX_COMMAND, placeLink, type Revision, ruleLink } from "./phrases.ts";

/** What wording needs to know beside the findings. */
export interface Setting {
  revision: Revision;
  source: Review["source"];
  /** Whether the check run has the button that commits the fixes. */
  hasButton: boolean;
}

/** With a block of 20,000 bytes and the marker, these keep a comment under GitHub's 65,536 characters. */
const BUDGET = { findings: 14_000, places: 4000, advice: 4000, diff: 8000, otherFixes: 8000 };
const MAX_HEADLINE = 400;
const SUGGESTION_FENCE = /^(`{3,})suggestion$/m;

export function renderTopic(topic: Topic, setting: Setting): string {
  const { findings, cause, suggestion } = topic;
  const offers = suggestion?.offers ?? recommendedOffers(findings);
  const isBreakage = cause && findings.length > 1;
  const accounts = (): string[] => findings.map((finding) => account(finding, topic, setting.revision));
  return paragraphs(
    isBreakage ? breakage(cause, topic, setting.revision) : fitted(accounts(), BUDGET.findings, "\n\n"),
    advice(offers),
    suggestion ? `${fenced("suggestion", suggestion.block.lines)}\n${assurance(offers)}` : patch(offers, setting),
    !isBreakage && otherFixes(offers, setting),
    footer(findings),
  );
}

/** The comment folded away under a line that says why, with nothing left in it to commit. */
export function renderRetired({ thread, reason }: Retirement, { sha }: Revision): string {
  const status = reason === "fixed" ? `✅ **Fixed** as of ${sha}.` : `**Replaced** by a newer comment as of ${sha}.`;
  const original = withoutMarker(thread.body).replace(SUGGESTION_FENCE, "$1go");
  return withMarker(paragraphs(status, folded("What this said", original)), { ...thread.marker, retired: reason });
}

function account(finding: Finding, topic: Topic, revision: Revision): string {
  const { message, explanation, target, cause, related } = finding;
  const { anchor } = topic;
  const isElsewhere = !anchor || !coversFinding(anchor, finding);
  const notes = related.filter(({ path, line }) => path !== cause?.path || line !== cause.line);
  return paragraphs(
    `**${prose(message, MAX_HEADLINE)}**`,
    [
      isElsewhere && `At ${placeLink(finding, revision)}.`,
      target && `This fails only on ${code(target)}.`,
      explanation && prose(explanation),
    ]
      .filter(Boolean)
      .join(" "),
    fitted(
      [...(cause ? [`- ${causeNote(cause, revision)}`] : []), ...notes.map((note) => placeItem(note, revision))],
      BUDGET.places,
    ),
  );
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

function patch(offers: Offer[], { source, hasButton }: Setting): string {
  if (offers.length === 0) return "";
  const how = hasButton ? `press **${APPLY_LABEL}** on the check run, or run ${FIX_COMMAND}` : `run ${FIX_COMMAND}`;
  const checked = offers.length > 1 ? "Each of these changes is type-checked." : assurance(offers);
  const sentences = `${checked} GitHub cannot commit this from a comment: ${how}.`;
  return [diffBlock(editsOf(offers), source, BUDGET.diff), sentences].filter(Boolean).join("\n");
}

function otherFixes(offers: Offer[], { source }: Setting): string {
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
