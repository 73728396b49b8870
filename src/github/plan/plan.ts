import type { Report } from "../../report/report.ts";
import type { Diff } from "../diff.ts";
import type { History } from "../history.ts";
import { withCurrentIds } from "./identity.ts";
import { newTopics, type Retirement, retirements, withoutDismissed } from "./memory.ts";
import { type Rewrite, rewritesOf } from "./rewrites.ts";
import { chooseTopics, type Topic, type Verified } from "./topics.ts";

/** All that is to be written on a pull request. */
export interface Plan {
  topics: Topic[];
  rewrites: Rewrite[];
  retirements: Retirement[];
  /** How many findings are past the limit on comments. */
  leftOut: number;
}

/** The most findings that get a comment or an annotation. It keeps every marker well inside a body's limit. */
export const MAX_FINDINGS = 1000;
/** GitHub is known to time out on reviews of about a hundred comments. */
const MAX_COMMENTS = 100;

/**
 * The limit applies before what has been said is taken away. So the same report never has more to say the second
 * time, and a finding past the limit gets its turn when one before it is fixed.
 */
export async function planReview(review: Verified, diff: Diff, earlier: History, maxComments: number): Promise<Plan> {
  const history = withCurrentIds(earlier, review.report.findings);
  const findings = withoutDismissed(review.report.findings, history);
  const chosen = await chooseTopics(findings.slice(0, MAX_FINDINGS), review, diff, Math.min(maxComments, MAX_COMMENTS));
  const untold = newTopics(chosen, history, review);
  const rewrites = rewritesOf(history.threads, chosen, untold);
  const rewritten = rewrites.flatMap((rewrite) => rewrite.topics);
  const topics = untold.filter((topic) => !rewritten.includes(topic));
  const others = history.threads.filter((thread) => !rewrites.some((rewrite) => rewrite.thread === thread));
  const retired = history.isPartial ? [] : retirements(others, [...topics, ...rewritten], review.report);
  const leftOut = findings.length - chosen.flatMap((topic) => topic.findings).length;
  return { topics, rewrites, retirements: retired, leftOut };
}

/** The files where a comment might go. */
export function pathsToComment({ findings }: Report): Set<string> {
  const places = findings
    .slice(0, MAX_FINDINGS)
    .flatMap((finding) => [
      finding,
      ...(finding.cause ? [finding.cause] : []),
      ...finding.fixes.flatMap(({ edits }) => edits),
    ]);
  return new Set(places.map(({ path }) => path));
}
