import { counted } from "../../counted.ts";
import { tally } from "../../report/wording.ts";
import { idOf, type ReviewMarker, withMarker } from "../markers.ts";
import { findingId } from "../plan/identity.ts";
import { recommendedOffers } from "../plan/suggestions.ts";
import type { Topic } from "../plan/topics.ts";
import { renderTopics } from "./comment-body.ts";
import type { TextContext } from "./comment.ts";
import { paragraphs } from "./markdown.ts";

export interface ReviewContent {
  topics: Topic[];
  /** Those of the topics whose comments GitHub did not accept. */
  refused: Topic[];
  leftOut: number;
}

/** Opens the review, and tells the topics that have no comment. */
export function renderReviewBody(content: ReviewContent, context: TextContext): { body: string; marker: ReviewMarker } {
  const { topics, refused, leftOut } = content;
  const listed = topics.filter(({ anchor }) => !anchor);
  const homeless = [...refused, ...listed].map((topic) => ({ findings: topic.findings, cause: topic.cause }));
  const suggestions = topics.filter((topic) => topic.suggestion && !refused.includes(topic)).length;
  const findings = topics.flatMap((topic) => topic.findings);
  const fixes = recommendedOffers(findings).length;
  const opening = [
    `typemend found ${tally(findings)} in ${context.revision.sha}.`,
    fixes > 0 && `${fixes > 1 ? "Each" : "The"} fix is type-checked.`,
    suggestions > 1 && `You can commit the ${suggestions} suggestions one by one or in one batch.`,
    leftOut > 0 && `${leftOutNote(leftOut)} See the check run.`,
    homeless.length > 0 && "What follows is on lines where GitHub takes no comment.",
  ];
  const text = paragraphs(
    opening.filter(Boolean).join(" "),
    homeless.length > 0 && `---\n\n${renderTopics(homeless, context)}`,
  );
  const review = idOf([context.revision.sha, ...idsIn(topics)].join());
  const marker: ReviewMarker = { v: 1, review, listed: idsIn(listed), refused: idsIn(refused) };
  return { body: withMarker(text, marker), marker };
}

export function leftOutNote(leftOut: number): string {
  return `${counted(leftOut, "more finding was", "more findings were")} left out of the comments, past the \`maxComments\` limit.`;
}

function idsIn(topics: Topic[]): string[] {
  return topics.flatMap(({ findings }) => findings.map(findingId));
}
