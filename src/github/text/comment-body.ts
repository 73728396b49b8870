import type { Anchor } from "../diff.ts";
import { type CommentMarker, idOf, withMarker } from "../markers.ts";
import { markerOf } from "../plan/memory.ts";
import { isAboutChange, type Topic } from "../plan/topics.ts";
import { renderTopic, type TextContext } from "./comment.ts";
import { fitted } from "./markdown.ts";

/** The marker can take 15,000 more. */
const MAX_TOPICS_BYTES = 48_000;

/** Several topics in one body, with a rule between them. */
export function renderTopics(topics: Topic[], context: TextContext): string {
  return fitted(
    topics.map((topic) => renderTopic(topic, context)),
    MAX_TOPICS_BYTES,
    "\n\n---\n\n",
  );
}

/** A comment on these lines, with its marker. Only a topic that is alone can have a suggestion. */
export function renderComment(
  topics: Topic[],
  anchor: Anchor,
  context: TextContext,
): { body: string; marker: CommentMarker } {
  const [first, second] = topics;
  const render = (within: TextContext): string =>
    first && !second ? renderTopic(first, within) : renderTopics(topics, within);
  const findings = topics.flatMap((topic) => topic.findings);
  // Links lead to the head, and a new head alone is no reason to rewrite a comment.
  const timeless = { ...context, revision: { ...context.revision, sha: "" } };
  const marker = {
    ...markerOf({ findings, suggestion: first?.suggestion }, anchor, context.source),
    ...(topics.some(isAboutChange) && { wording: idOf(render(timeless)) }),
  };
  return { body: withMarker(render(context), marker), marker };
}
