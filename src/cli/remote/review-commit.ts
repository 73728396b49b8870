import fs from "node:fs";
import path from "node:path";
import type { Settings } from "../../config/settings.ts";
import { Failure, messageOf } from "../../failure.ts";
import { type CheckResult, completeRun, openRun } from "../../github/check-run.ts";
import { postReview } from "../../github/post-review.ts";
import { type PullRequest, PullRequestMoved, type Repository } from "../../github/pull-request.ts";
import { isRefusal, type Repo } from "../../github/repo.ts";
import { readSettings } from "../../github/settings-file.ts";
import { annotationsOf } from "../../github/text/annotations.ts";
import { prose } from "../../github/text/markdown.ts";
import { leftOutNote } from "../../github/text/review-body.ts";
import { renderSummary } from "../../github/text/summary.ts";
import type { Review } from "../../review/review.ts";
import { verdictOf } from "../../review/verdict.ts";
import { counted } from "../../review/wording.ts";
import { checkOut } from "../../runner/checkout.ts";
import type { Outcome } from "../outcome.ts";
import type { Session } from "../session.ts";
import { withReview } from "../with-review.ts";
import { ownLogin } from "./connection.ts";

/** A commit on GitHub, and what to do with it. */
export interface RemoteReview {
  repo: Repo;
  token?: string;
  repository: Repository;
  head: string;
  /** The merge base. Without it, everything is reviewed. */
  base?: string;
  dir?: string;
  scope: string;
  untrusted: boolean;
  build: boolean;
  /** Where to post the review and its check run. */
  postTo?: PullRequest;
  /** Whether a draft gets comments whatever the settings say. */
  postsOnDrafts?: boolean;
}

export interface Posting {
  /** A sentence on how it went. */
  remark: string;
  isRefused: boolean;
}

export interface Reviewed {
  posting?: Posting;
  outcome: Outcome;
  check: CheckResult;
  hasCheckRun: boolean;
}

/** Fetches a commit, reviews it and posts if asked. `show` is called while the reviewed files are still there. */
export async function reviewCommit(
  request: RemoteReview,
  session: Session,
  show: (reviewed: Reviewed) => number,
): Promise<number> {
  const { repo, token, repository, head, base, dir, untrusted, scope, postTo } = request;
  session.progress.show("fetch");
  const loaded = await readSettings(repo);
  const { settings, mistakes: settingsMistakes } = loaded;
  const checkout = await checkOut({
    cloneUrl: repository.cloneUrl,
    token: () => Promise.resolve(token),
    head,
    base,
    signal: session.signal,
  });
  try {
    if (dir && !fs.existsSync(path.join(checkout.root, dir)))
      throw new Failure(`There is no folder \`${dir}\` in ${scope}.`);
    const env = { ...process.env, GITHUB_TOKEN: undefined, GH_TOKEN: undefined };
    return await withReview(
      { root: checkout.root, dir, untrusted, env, base, settings: loaded },
      session,
      async (review) => {
        if (postTo) session.progress.show("post");
        const posting = postTo && (await post(request, postTo, review, settings));
        const report = request.build ? await review.build() : review.report;
        const outcome = { report, source: review.source, scope, settingsMistakes };
        const check = checkResult(request, outcome, settings, posting);
        const hasCheckRun = postTo !== undefined && (await tryCheckRun(repo, postTo, check));
        return show({ posting, outcome, check, hasCheckRun });
      },
    );
  } finally {
    await checkout.remove();
  }
}

async function post(
  { repo, postsOnDrafts }: RemoteReview,
  pull: PullRequest,
  review: Review,
  settings: Settings,
): Promise<Posting> {
  if (pull.isDraft && !settings.drafts && !postsOnDrafts) {
    return {
      remark: "This is a draft, so nothing was posted. `drafts: true` in the settings changes that.",
      isRefused: false,
    };
  }
  try {
    const { findings, leftOut } = await postReview({
      repo,
      pull,
      review,
      settings,
      author: await ownLogin(repo.octokit),
    });
    const posted =
      findings > 0 ? `Posted a review with ${counted(findings, "finding")}.` : "There was nothing new to post.";
    return { remark: leftOut > 0 ? `${posted} ${leftOutNote(leftOut)}` : posted, isRefused: false };
  } catch (error) {
    if (error instanceof PullRequestMoved)
      return { remark: `${error.message} The review was not posted.`, isRefused: true };
    if (!isRefusal(error)) throw error;
    const need = pull.isFork
      ? "write access to pull requests, which a workflow does not have on a fork's"
      : "write access to pull requests";
    return { remark: `GitHub refused the review (${messageOf(error)}). The token needs ${need}.`, isRefused: true };
  }
}

function checkResult(
  { repository, head }: RemoteReview,
  outcome: Outcome,
  settings: Settings,
  posting?: Posting,
): CheckResult {
  const revision = { repositoryUrl: repository.url, sha: head };
  return {
    ...renderSummary({ ...outcome, revision, hasButton: false, remarks: posting ? [prose(posting.remark)] : [] }),
    conclusion: verdictOf(outcome.report, settings),
    annotations: annotationsOf(outcome.report.findings),
  };
}

/** Only an App's or a workflow's token can make one. It is opened last, so that a stopped command leaves none open. */
async function tryCheckRun(repo: Repo, pull: PullRequest, result: CheckResult): Promise<boolean> {
  try {
    await completeRun(repo, await openRun(repo, undefined, pull.head.sha, { v: 1, pull: pull.number }), result);
    return true;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}
