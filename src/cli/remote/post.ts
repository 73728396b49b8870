// Writing to GitHub. Whatever GitHub answers, the findings are still shown, so its errors become remarks here.
import { RateLimited } from "../../github/client/patient-octokit.ts";
import { Failure, messageOf } from "../../failure.ts";
import { type CheckResult, completeRun, openRun } from "../../github/check-run.ts";
import { type Posting, postReview } from "../../github/post-review.ts";
import type { PullRequest } from "../../github/pull-request.ts";
import { isGraphqlError, isRefusal, type Repo, statusOf } from "../../github/repo.ts";
import { counted } from "../../counted.ts";
import { ownLogin } from "./connection.ts";

export interface PostResult {
  /** A sentence on how it went. */
  remark: string;
  hasFailed?: boolean;
}

export async function tryReview(posting: Omit<Posting, "author">): Promise<PostResult> {
  try {
    const { findings, notes } = await postReview({ ...posting, author: await ownLogin(posting.repo.octokit) });
    const posted =
      findings > 0 ? `Posted a review with ${counted(findings, "finding")}.` : "There was nothing new to post.";
    return { remark: [posted, ...notes].join(" ") };
  } catch (error) {
    if (!isFromGitHub(error)) throw error;
    return { remark: whyNotPosted(error, posting.pull), hasFailed: true };
  }
}

/** Only an App's or a workflow's token can make one. It is opened last, so that a stopped command leaves none open. */
export async function tryCheckRun(repo: Repo, pull: PullRequest, result: CheckResult, name?: string): Promise<boolean> {
  try {
    await completeRun(repo, await openRun(repo, undefined, pull.head.sha, { v: 1, pull: pull.number }, name), result);
    return true;
  } catch (error) {
    if (!isFromGitHub(error)) throw error;
    return false;
  }
}

function whyNotPosted(error: unknown, { isFork }: PullRequest): string {
  if (!isRefusal(error)) return `The review was not posted: ${messageOf(error)}`;
  const refusal = `GitHub refused the review (${messageOf(error)}). The token needs write access to pull requests.`;
  return isFork ? `${refusal} A workflow never has that on a fork's pull request.` : refusal;
}

export function isFromGitHub(error: unknown): boolean {
  return (
    error instanceof Failure || error instanceof RateLimited || isGraphqlError(error) || statusOf(error) !== undefined
  );
}
