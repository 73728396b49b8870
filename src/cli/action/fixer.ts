// The Action's part in committing fixes: its tokens, and what its workflow allows.
import * as z from "zod";
import { Failure, messageOf } from "../../failure.ts";
import { type Answer, type Committer, recommendedPatch } from "../../github/apply/apply.ts";
import { type Candidate, commitSafeFixes } from "../../github/apply/automatic.ts";
import { canWriteContents } from "../../github/apply/commit.ts";
import { answerLabel, isApplyLabel } from "../../github/apply/label.ts";
import { findWaitingLabel, type WaitingLabel } from "../../github/apply/waiting-label.ts";
import { atHead, howMoved, type PullRequest } from "../../github/pull-request.ts";
import { type Repo, statusOf, unless } from "../../github/repo.ts";
import { connect, ownLogin } from "../remote/connection.ts";
import { isFromGitHub } from "../remote/post.ts";
import type { Fixer } from "../remote/review-commit.ts";
import type { Workflow } from "./workflow.ts";

const STARTS_NO_WORKFLOW =
  "A push with the workflow's token starts no workflow by itself, so your other checks have not run on that commit. " +
  "Approve their runs if GitHub offers that, or push again. The Action's input `commit-token` takes a token that starts them.";

const triggersSchema = z.object({
  on: z.object({ pull_request: z.object({ types: z.union([z.string(), z.array(z.string())]) }) }),
});

/** Nothing but `pull_request` may commit: `pull_request_target` gives a stranger's code a token that can write. */
export function fixerFor(workflow: Workflow, repo: Repo, pull: PullRequest, signal: AbortSignal): Fixer | undefined {
  if (workflow.eventName !== "pull_request") return undefined;
  const committer = committerOf(workflow, repo, signal);
  return {
    async commit(candidate) {
      const label = await labelFor(workflow, repo, pull);
      const answer = label && (await answerWaiting(committer, label, candidate));
      return answer?.commit ? answer : ((await commitSafeFixes(committer, candidate)) ?? answer);
    },
    async oneClick() {
      try {
        const works =
          !pull.isFork && (await runsOnLabels(workflow, repo)) && (await canWriteContents(committer.pusher));
        return works ? "label" : undefined;
      } catch (error) {
        if (!isFromGitHub(error)) throw error;
        return undefined;
      }
    },
  };
}

/** The label's own run can be cancelled while it waits for its turn, so every run looks for the label. */
async function labelFor({ event, runId }: Workflow, repo: Repo, pull: PullRequest): Promise<WaitingLabel | undefined> {
  const { action, label, sender } = event;
  if (action === "labeled" && isApplyLabel(label?.name) && sender) {
    return { id: runId ?? pull.head.sha, sender: sender.login, headSha: pull.head.sha };
  }
  try {
    const waiting = await findWaitingLabel(repo, pull);
    // A run for an older head leaves the label to the run for the newer one.
    return waiting && !(await howMoved(repo, pull)) ? waiting : undefined;
  } catch (error) {
    if (!isFromGitHub(error)) throw error;
    return undefined;
  }
}

async function answerWaiting(
  committer: Committer,
  label: WaitingLabel,
  candidate: Candidate,
): Promise<Answer | undefined> {
  const pull = atHead(candidate.pull, label.headSha);
  const answer = await answerLabel(committer, { ...label, pull, makePatch: () => recommendedPatch(candidate) });
  // For a label on an earlier head, the answer can only name a commit that an earlier run made: this run's own head.
  return answer && label.headSha !== candidate.pull.head.sha ? { notice: answer.notice } : answer;
}

function committerOf({ inputs, commitsAsWorkflow }: Workflow, repo: Repo, signal: AbortSignal): Committer {
  const { commitToken } = inputs;
  const pusher = commitToken
    ? { ...repo, octokit: connect(signal, { ...process.env, GITHUB_TOKEN: commitToken }).octokit }
    : repo;
  const remedy = commitsAsWorkflow
    ? "The workflow does not have `contents: write`. Add that to its `permissions`."
    : `The token in \`${commitToken ? "commit-token" : "github-token"}\` is not valid, or may not write this repository's contents.`;
  let login: Promise<string> | undefined;
  return {
    repo,
    pusher,
    login: () => (login ??= ownLogin(repo.octokit)),
    missingPermission: async () => ((await unless(401, canWriteContents(pusher))) ? undefined : remedy),
    isFinal: (error) => !signal.aborted && isFromGitHub(error),
    explain(error) {
      if (error instanceof Failure) return error.message;
      return `GitHub answered: ${messageOf(error)}${(statusOf(error) ?? 0) >= 500 ? " Run the job again." : ""}`;
    },
    caveat: commitsAsWorkflow ? STARTS_NO_WORKFLOW : undefined,
  };
}

/** Whether adding a label starts this workflow. By default it does not. */
async function runsOnLabels({ file }: Workflow, { octokit, ...repo }: Repo): Promise<boolean> {
  if (!file) return false;
  const { data } = await octokit.rest.repos.getContent({ ...repo, ...file });
  if (!("content" in data)) return false;
  const { parseDocument } = await import("yaml");
  const triggers = triggersSchema.safeParse(parseDocument(Buffer.from(data.content, "base64").toString()).toJS()).data;
  return [triggers?.on.pull_request.types].flat().includes("labeled");
}
