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
