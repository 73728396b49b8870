import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../failure.ts";
import { isDiffFailure, NO_RETRIES, type Repo, unless } from "./repo.ts";

export interface Repository {
  id: number;
  owner: string;
  name: string;
  url: string;
  cloneUrl: string;
  defaultBranch: string;
  isPrivate: boolean;
}

export interface PullRequest {
  number: number;
  /** The base repository. It serves a fork's commits too. */
  repository: Repository;
  head: { sha: string; ref: string };
  base: { sha: string; ref: string };
  /** A login. It is empty for an account that was deleted. */
  author: string;
  labels: string[];
  isOpen: boolean;
  isDraft: boolean;
  isFork: boolean;
}

/** What was reviewed is no longer what the pull request proposes. */
export class PullRequestMoved extends Failure {}

export const MOVES = {
  closed: "The pull request was closed.",
  pushed: "The pull request has a newer commit.",
  retargeted: "The pull request has another base branch.",
};

const LAG_PAUSES_MS = [500, 1500, 3000];

interface RepositoryJson {
  id: number;
  name: string;
  owner: { login: string };
  html_url: string;
  clone_url: string;
  default_branch: string;
  private: boolean;
}

export async function readPullRequest({ octokit, ...repo }: Repo, number: number): Promise<PullRequest> {
  const { data } = await octokit.rest.pulls.get({ ...repo, pull_number: number });
  // It is null once the fork has been deleted, which Octokit's types leave out.
  const headRepository = data.head.repo as { id: number } | null;
  return {
    number,
    repository: repositoryOf(data.base.repo),
    head: { sha: data.head.sha, ref: data.head.ref },
    base: { sha: data.base.sha, ref: data.base.ref },
    author: (data.user as { login: string } | null)?.login ?? "",
    labels: data.labels.map(({ name }) => name),
    isOpen: data.state === "open",
    isDraft: data.draft === true,
    isFork: headRepository?.id !== data.base.repo.id,
  };
}

export async function readRepository({ octokit, ...repo }: Repo): Promise<Repository> {
  return repositoryOf((await octokit.rest.repos.get(repo)).data);
}

/** Fetches the history of two commits, and gives their merge base if they have one. */
export type MergeBaseByGit = (commits: { cloneUrl: string; head: string; base: string }) => Promise<string | undefined>;

/** GitHub makes a whole diff to compare two commits, and gives up on a large one. Then git is asked. */
export async function mergeBaseOf(
  { octokit, ...repo }: Repo,
  pull: PullRequest,
  byGit: MergeBaseByGit,
): Promise<string> {
  const { base, head } = pull;
  const range = { ...repo, basehead: `${base.sha}...${head.sha}`, per_page: 1, ...NO_RETRIES };
  const mergeBase = await unless(404, octokit.rest.repos.compareCommitsWithBasehead(range)).then(
    (comparison) => comparison?.data.merge_base_commit.sha,
    (error: unknown) => {
      if (!isDiffFailure(error)) throw error;
      return byGit({ cloneUrl: pull.repository.cloneUrl, head: head.sha, base: base.sha });
    },
  );
  if (mergeBase) return mergeBase;
  throw new Failure(`The pull request shares no history with \`${base.ref}\`. Rebase it onto that branch.`);
}

/** The pull request as an event showed it, whatever has been pushed since. */
export function atHead(pull: PullRequest, sha: string): PullRequest {
  return { ...pull, head: { ...pull.head, sha } };
}

/** The API can lag behind a push. If it goes on showing the head from before, the branch has been forced back since. */
export async function readAfterPush(repo: Repo, number: number, headBefore: string | undefined): Promise<PullRequest> {
  for (const pause of LAG_PAUSES_MS) {
    const pull = await readPullRequest(repo, number);
    if (pull.head.sha !== headBefore) return pull;
    await sleep(pause);
  }
  return readPullRequest(repo, number);
}

/** Says how a pull request has changed since it was read, if that makes its review pointless. */
export async function howMoved(repo: Repo, reviewed: PullRequest): Promise<string | undefined> {
  const current = await readPullRequest(repo, reviewed.number);
  if (reviewed.isOpen && !current.isOpen) return MOVES.closed;
  if (current.head.sha !== reviewed.head.sha) return MOVES.pushed;
  return current.base.ref === reviewed.base.ref ? undefined : MOVES.retargeted;
}

export async function assertUnmoved(repo: Repo, reviewed: PullRequest): Promise<void> {
  const how = await howMoved(repo, reviewed);
  if (how) throw new PullRequestMoved(how);
}

function repositoryOf(json: RepositoryJson): Repository {
  return {
    id: json.id,
    owner: json.owner.login,
    name: json.name,
    url: json.html_url,
    cloneUrl: json.clone_url,
    defaultBranch: json.default_branch,
    isPrivate: json.private,
  };
}
