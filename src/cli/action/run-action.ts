import { randomUUID } from "node:crypto";
import { Failure } from "../../failure.ts";
import { atHead, mergeBaseOf, readAfterPush, readPullRequest, readRepository } from "../../github/pull-request.ts";
import type { Repo } from "../../github/repo.ts";
import { plainText } from "../../github/text/markdown.ts";
import { renderFailure } from "../../github/text/summary.ts";
import { formatAnnotations, workflowCommand } from "../formats/github.ts";
import { textFormat } from "../formats/text.ts";
import { EXIT_CLEAN, EXIT_FINDINGS, EXIT_NOT_ANALYSED, exitStatus } from "../outcome.ts";
import { connect, type Connection, explained } from "../remote/connection.ts";
import { type RemoteReview, reviewCommit, type Reviewed } from "../remote/review-commit.ts";
import type { Session } from "../session.ts";
import { fixerFor } from "./fixer.ts";
import { readWorkflow, type Workflow } from "./workflow.ts";

type Target = Pick<RemoteReview, "repository" | "head" | "base" | "scope" | "isFork" | "untrusted" | "postTo">;

/** The Action's review step. Its exit status is the check's verdict, so a warning fails it only with `failOn: warning`. */
export async function runAction(session: Session): Promise<number> {
  const workflow = readWorkflow();
  // setup-go's problem matcher would make an error of each line of the log that reads `x.go: text`.
  session.print(workflowCommand("remove-matcher", "", { owner: "go" }));
  try {
    return await review(workflow, session);
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    workflow.addSummary(renderFailure(failure.message).summary);
    workflow.setOutputs({ conclusion: "failure" });
    session.print(workflowCommand("error", failure.message, { title: "typemend: not analysed" }));
    return EXIT_NOT_ANALYSED;
  }
}

async function review(workflow: Workflow, session: Session): Promise<number> {
  const connection = connect(session.signal);
  const repo = { octokit: connection.octokit, owner: workflow.owner, repo: workflow.repo };
  const { dir, build, checkName } = workflow.inputs;
  try {
    const target = await targetOf(workflow, repo, connection);
    const request = { repo, token: connection.token, dir, build, checkName, ...target };
    const pull = request.postTo;
    const fixer = pull && fixerFor(workflow, repo, pull, session.signal);
    const ending = await reviewCommit({ ...request, fixer }, session, (reviewed) => {
      const commit = tellAnswer(reviewed, workflow, session);
      return commit && workflow.commitsAsWorkflow ? { commit } : { status: report(reviewed, workflow, session) };
    });
    if (ending.status !== undefined) return ending.status;

    // No run will start for the new commit, so this one reviews it and stands for it.
    const { commit: head } = ending;
    const postTo = pull && atHead(await readAfterPush(repo, pull.number, pull.head.sha), head);
    const adviser = fixer && { ...fixer, commit: () => Promise.resolve(undefined) };
    const next = { ...request, head, postTo, fixer: adviser };
    return await reviewCommit(next, session, (reviewed) => report(reviewed, workflow, session));
  } catch (error) {
    throw explained(error, connection, `\`${repo.owner}/${repo.repo}\``);
  }
}

async function targetOf({ event, sha, inputs }: Workflow, repo: Repo, connection: Connection): Promise<Target> {
  if (event.pull_request) {
    // Not `sha`, which is the test merge commit, and not a newer head, which has a run of its own.
    const head = event.pull_request.head.sha;
    const pull = atHead(await readPullRequest(repo, event.pull_request.number), head);
    const { repository, isFork } = pull;
    const base = await mergeBaseOf(repo, pull, connection.mergeBaseByGit);
    return {
      repository,
      head,
      base,
      scope: "this pull request",
      isFork,
      untrusted: isFork,
      postTo: inputs.post ? pull : undefined,
    };
  }
  const repository = await readRepository(repo);
  if (!event.merge_group) return { repository, head: sha, scope: "this commit", untrusted: false };
  // Only someone with write access can queue a pull request, so a fork's code is trusted here.
  const { head_sha: head, base_sha: base } = event.merge_group;
  return { repository, head, base, scope: "this merge group", untrusted: false };
}

/** Says what came of a request for the fixes, and gives the commit if there is one. */
function tellAnswer({ answer }: Reviewed, workflow: Workflow, session: Session): string | undefined {
  if (!answer) return undefined;
  const { commit, notice } = answer;
  session.print(workflowCommand(commit ? "notice" : "warning", plainText(notice), { title: "typemend: fixes" }));
  if (commit) workflow.setOutputs({ commit });
  // The summary of the commit that was fixed has it otherwise.
  if (commit && workflow.commitsAsWorkflow) workflow.addSummary(`${notice} What follows is about that commit.\n`);
  return commit;
}

function report({ outcome, check, posting, hasCheckRun }: Reviewed, workflow: Workflow, session: Session): number {
  const { findings } = outcome.report;
  const errors = findings.filter(({ severity }) => severity === "error").length;
  workflow.addSummary(check.summary);
  workflow.setOutputs({ conclusion: check.conclusion, errors, warnings: findings.length - errors });

  // The log quotes reviewed code, which the runner must not take for commands.
  const resume = randomUUID();
  session.print(workflowCommand("stop-commands", resume));
  session.print(textFormat().render(outcome) + (posting ? `${posting.remark}\n` : ""));
  session.print(workflowCommand(resume, ""));
  if (!hasCheckRun) session.print(formatAnnotations(outcome));
  return check.conclusion === "failure" ? exitStatus(outcome.report) || EXIT_FINDINGS : EXIT_CLEAN;
}
