import { withoutMarker } from "../../src/github/markers.ts";
import type { PullRequest } from "../local-github/pull-request.ts";

/** A pull request's reviews as they were posted, each comment under its lines, without the hidden markers. */
export function transcriptOf(pull: PullRequest) {
  const comments = pull.comments.map(({ path, line, start_line: start = line, body }) => {
    const lines = pull.read(path)!.split("\n");
    const place = `${path}:${start < line ? `${start}-` : ""}${line}`;
    return `### ${place}\n\n\`\`\`go\n${lines.slice(start - 1, line).join("\n")}\n\`\`\`\n\n${withoutMarker(body)}`;
  });
  return [...pull.reviews.map(({ body }) => withoutMarker(body)), ...comments].join("\n\n");
}
