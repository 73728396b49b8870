import fs from "node:fs";
import path from "node:path";
import type { LoadedSettings } from "../../config/load-settings.ts";
import { Failure } from "../../failure.ts";
import type { Answer } from "../../github/apply/apply.ts";
import type { Candidate } from "../../github/apply/automatic.ts";
import { type NewContent, type ReviewedHead, writeFiles } from "../../github/apply/patch.ts";
import type { CheckResult } from "../../github/check-run.ts";
import { recommendedOffers } from "../../github/plan/suggestions.ts";
import type { PullRequest, Repository } from "../../github/pull-request.ts";
import type { Repo } from "../../github/repo.ts";
import { readSettings } from "../../github/settings-file.ts";
import { annotationsOf } from "../../github/text/annotations.ts";
import { prose } from "../../github/text/markdown.ts";
import type { OneClick } from "../../github/text/phrases.ts";
import { renderSummary } from "../../github/text/summary.ts";
import type { Report } from "../../report/report.ts";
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
  isFork?: boolean;
  untrusted: boolean;
  build: boolean;
  /** Where to post the review and its check run. */
  postTo?: PullRequest;
  /** The name of that check run, if it is not the usual one. */
  checkName?: string;
  /** Whether a draft gets comments whatever the settings say. */
  postsOnDrafts?: boolean;
  explainsWithheld?: boolean;
  fixer?: Fixer;
}

/** What can commit fixes to the pull request. */
export interface Fixer {
  /** Gives nothing if no commit is wanted. */
  commit(candidate: Candidate): Promise<Answer | undefined>;
  /** How a person can ask for a commit, if that would work. */
  oneClick(): Promise<OneClick | undefined>;
}

interface Job {
  request: RemoteReview;
  settings: LoadedSettings;
  session: Session;
}

export interface Reviewed {
  outcome: Outcome;
  answer?: Answer;
  posting?: PostResult;
  check: CheckResult;
  hasCheckRun: boolean;
}

const DRAFT_REMARK = "This is a draft, so no comment was posted. `drafts: true` in the settings changes that.";

/** Fetches a commit, reviews it and posts if asked. `show` is called while the reviewed files are still there. */
export async function reviewCommit<Result>(
  request: RemoteReview,
  session: Session,
  show: (reviewed: Reviewed) => Result,
): Promise<Result> {
  session.progress.show("fetch");
  const settings = await readSettings(request.repo);
  const job = { request, settings, session };
  return withCheckout(job, [], async (review, root) => show(await conclude(job, review, root)));
}

/** Reviews a new checkout of the commit, with these files in place of its own. */
async function withCheckout<Result>(
  { request, settings, session }: Job,
  files: NewContent[],
  use: (review: Review, root: string) => Promise<Result>,
): Promise<Result> {
  const { repository, head, base, dir, untrusted, explainsWithheld, scope } = request;
  const token = (): Promise<string | undefined> => Promise.resolve(request.token);
  const trustedBranch = repository.isPrivate && !request.isFork ? repository.defaultBranch : undefined;
  const { cloneUrl } = repository;
  const checkout = await checkOut({ cloneUrl, token, head, base, trustedBranch, signal: session.signal });
  try {
    const { root, submodules } = checkout;
    if (dir && !fs.existsSync(path.join(root, dir))) throw new Failure(`There is no folder \`${dir}\` in ${scope}.`);
    writeFiles(root, files);
    const env = { ...process.env, GITHUB_TOKEN: undefined, GH_TOKEN: undefined };
    const subject = { root, dir, untrusted, env, base, settings, submodules, explainsWithheld };
    return await withReview(subject, session, (review) => use(review, root));
  } finally {
    await checkout.remove();
  }
}

/** Posts the review as soon as it is verified, then builds, as the App does. */
async function conclude(job: Job, review: Review, root: string): Promise<Reviewed> {
  const { repo, postTo: pull, repository, head, base, build, scope, checkName } = job.request;
  const { settings, mistakes } = job.settings;
  const { answer, oneClick, posting } =
    pull && base ? await act(job, pull, { review, checkout: { root, base }, settings }) : {};
  const isBuilt = build && !answer?.commit;
  const report = isBuilt ? await review.build() : review.report;
  const outcome = { report, source: review.source, scope, settingsMistakes: mistakes };
  const remarks = [answer?.notice, posting && prose(posting.remark)].filter((remark) => remark !== undefined);
  const verdict = verdictOf(report, settings);
  const check: CheckResult = {
    ...renderSummary({ ...outcome, revision: { repositoryUrl: repository.url, sha: head }, oneClick, remarks }),
    conclusion: verdict === "success" && !isBuilt && report.packages.length > 0 ? "neutral" : verdict,
    annotations: annotationsOf(report.findings),
  };
  const hasCheckRun = pull !== undefined && (await tryCheckRun(repo, pull, check, checkName));
  return { outcome, answer, posting, check, hasCheckRun };
}

/** Commits fixes if that is wanted, and comments otherwise: after a commit, what is left is the new head's to tell. */
async function act(
  job: Job,
  pull: PullRequest,
  head: ReviewedHead,
): Promise<Pick<Reviewed, "answer" | "posting"> & { oneClick?: OneClick }> {
  const { repo, dir, fixer, postsOnDrafts } = job.request;
  const { settings } = head;
  const buildWith = (files: NewContent[]): Promise<Report> => withCheckout(job, files, (fixed) => fixed.build());
  const answer = await fixer?.commit({ ...head, pull, buildWith });
  if (answer?.commit) return { answer };
  const hasFixes = recommendedOffers(head.review.report.findings).length > 0;
  const oneClick = hasFixes && !answer?.isBranchClosed ? await fixer?.oneClick() : undefined;
  if (pull.isDraft && !settings.drafts && !postsOnDrafts)
    return { answer, oneClick, posting: { remark: DRAFT_REMARK } };
  job.session.progress.show("post");
  return { answer, oneClick, posting: await tryReview({ ...head, repo, pull, dir, oneClick }) };
}
