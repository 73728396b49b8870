// The one way by which fixes get onto a branch: for the button, the label and `commitFixesFor`.
import { Failure } from "../../failure.ts";
import { recommendedOffers } from "../plan/suggestions.ts";
import { assertUnmoved, MOVES, type PullRequest } from "../pull-request.ts";
import type { Repo } from "../repo.ts";
import { prose } from "../text/markdown.ts";
import { BranchClosed, commitOnHead, findCommitFor, hasWriteAccess } from "./commit.ts";
import { commitMessage } from "./message.ts";
import { type Patch, patchOf, type ReviewedHead } from "./patch.ts";

/** The App or the Action, as far as committing tells them apart. */
export interface Committer {
  /** Reads, and writes in the conversation. */
  repo: Repo;
  /** Makes the commit. */
  pusher: Repo;
  /** The login under which `repo` writes. */
  login(): Promise<string>;
  /** What to do about it, if `pusher` lacks the permission to commit. */
  missingPermission(): Promise<string | undefined>;
  /** Whether an error is to be answered now. Any other is thrown, so that the work is tried again. */
  isFinal(error: unknown): boolean;
  /** Words an error for whoever reads the pull request. */
  explain(error: unknown): string;
  /** A sentence that goes with each commit. */
  caveat?: string;
}

export interface Answer {
  /** One line of Markdown. */
  notice: string;
  commit?: string;
  /** No other way of asking would get a commit onto this branch either. */
  isBranchClosed?: boolean;
}

export interface Application {
  /** With the head that the fixes are wanted for. */
  pull: PullRequest;
  /** The person who asked, if anybody did. */
  sender?: string;
  /** Called once the guards have let the request through. It throws a `Failure` if there is nothing to commit. */
  makePatch(): Promise<Patch>;
}

const MAX_REASON = 400;

/** Commits a patch unless a guard objects. It can be called again after a kill at any point. */
export async function applyPatch(committer: Committer, application: Application): Promise<Answer> {
  try {
    const commit = await guardAndCommit(committer, application);
    return { commit, notice: [`Committed as ${commit}.`, committer.caveat].filter(Boolean).join(" ") };
  } catch (error) {
    return refusalOf(committer, error);
  }
}

export function refusalOf(committer: Committer, error: unknown): Answer {
  if (!committer.isFinal(error)) throw error;
  const notice = `Nothing was committed. ${prose(committer.explain(error), MAX_REASON)}`;
  return { notice, isBranchClosed: error instanceof BranchClosed };
}

/** What a person gets who asks: every recommended fix. */
export async function recommendedPatch(head: ReviewedHead): Promise<Patch> {
  const { findings, problems } = await head.review.recheck();
  const offers = recommendedOffers(findings);
  if (offers.length === 0) throw new Failure(problems[0]?.message ?? "No finding has a fix.");
  return patchOf(offers, head);
}

async function guardAndCommit(committer: Committer, application: Application): Promise<string> {
  const { repo } = committer;
  const { pull, sender } = application;
  if (sender !== undefined && !(await hasWriteAccess(repo, sender))) {
    throw new Failure(`\`${sender}\` does not have write access to this repository.`);
  }
  if (pull.isFork)
    throw new BranchClosed("typemend cannot write to this branch, which is a fork's. Use the command or the patch.");
  const made = await findCommitFor(repo, pull, sender);
  if (made) return made;
  if (!pull.isOpen) throw new Failure(MOVES.closed);
  await assertUnmoved(repo, pull);
  const remedy = await committer.missingPermission();
  if (remedy) throw new BranchClosed(remedy);
  const patch = await application.makePatch();
  return commitOnHead(committer, pull, patch.files, commitMessage(patch, pull, sender));
}
