import fs from "node:fs";
import path from "node:path";
import type { LoadedSettings } from "../../config/load-settings.ts";
import type { Settings } from "../../config/settings.ts";
import { Failure } from "../../failure.ts";
import type { CheckResult } from "../../github/check-run.ts";
import type { PullRequest, Repository } from "../../github/pull-request.ts";
import type { Repo } from "../../github/repo.ts";
import { readSettings } from "../../github/settings-file.ts";
import { annotationsOf } from "../../github/text/annotations.ts";
import { prose } from "../../github/text/markdown.ts";
import { renderSummary } from "../../github/text/summary.ts";
import type { Review } from "../../report/review.ts";
import { verdictOf } from "../../report/verdict.ts";
import { checkOut } from "../../runner/checkout.ts";
import type { Outcome } from "../outcome.ts";
import type { Session } from "../session.ts";
import { withReview } from "../with-review.ts";
import { type PostResult, tryCheckRun, tryReview } from "./post.ts";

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

export interface Reviewed {
  outcome: Outcome;
  posting?: PostResult;
  check: CheckResult;
  hasCheckRun: boolean;
}

const DRAFT_REMARK = "This is a draft, so no comment was posted. `drafts: true` in the settings changes that.";

/** Fetches a commit, reviews it and posts if asked. `show` is called while the reviewed files are still there. */
export async function reviewCommit(
  request: RemoteReview,
  session: Session,
  show: (reviewed: Reviewed) => number,
): Promise<number> {
  const { repo, repository, head, base, dir, untrusted, scope } = request;
  session.progress.show("fetch");
  const settings = await readSettings(repo);
  const token = (): Promise<string | undefined> => Promise.resolve(request.token);
  const checkout = await checkOut({ cloneUrl: repository.cloneUrl, token, head, base, signal: session.signal });
  try {
    const { root } = checkout;
    if (dir && !fs.existsSync(path.join(root, dir))) throw new Failure(`There is no folder \`${dir}\` in ${scope}.`);
    const env = { ...process.env, GITHUB_TOKEN: undefined, GH_TOKEN: undefined };
    const subject = { root, dir, untrusted, env, base, settings };
    return await withReview(subject, session, async (review) =>
      show(await conclude(request, root, review, settings, session)),
    );
  } finally {
    await checkout.remove();
  }
}

/** Posts the review as soon as it is verified, then builds, as the App does. */
async function conclude(
  request: RemoteReview,
  root: string,
  review: Review,
  { settings, mistakes }: LoadedSettings,
  { progress }: Session,
): Promise<Reviewed> {
  const { repo, postTo: pull, postsOnDrafts, scope, base } = request;
  let posting: PostResult | undefined;
  if (pull?.isDraft && !settings.drafts && !postsOnDrafts) {
    posting = { remark: DRAFT_REMARK };
  } else if (pull && base) {
    progress.show("post");
    posting = await tryReview({ repo, pull, review, checkout: { root, base }, dir: request.dir, settings });
  }
  const report = request.build ? await review.build() : review.report;
  const outcome = { report, source: review.source, scope, settingsMistakes: mistakes };
  const check = checkResult(request, outcome, settings, posting);
  return { outcome, posting, check, hasCheckRun: pull !== undefined && (await tryCheckRun(repo, pull, check)) };
}

function checkResult(
  { repository, head, build }: RemoteReview,
  outcome: Outcome,
  settings: Settings,
  posting?: PostResult,
): CheckResult {
  const { report } = outcome;
  const revision = { repositoryUrl: repository.url, sha: head };
  const verdict = verdictOf(report, settings);
  const isUnbuilt = !build && report.packages.length > 0;
  return {
    ...renderSummary({ ...outcome, revision, hasButton: false, remarks: posting ? [prose(posting.remark)] : [] }),
    conclusion: verdict === "success" && isUnbuilt ? "neutral" : verdict,
    annotations: annotationsOf(report.findings),
  };
}
