import type { Octokit } from "@octokit/rest";
import type { Context, Probot } from "probot";
import { isApplyLabel } from "../github/apply/label.ts";
import { APPLY_IDENTIFIER, CHECK_NAME, findRuns } from "../github/check-run.ts";
import { type RunMarker, runMarkerIn } from "../github/markers.ts";
import type { Job } from "./job.ts";

type Common = Pick<Job, "version" | "installationId" | "repository" | "delivery">;
/** What is left of a job without the fields that every event fills alike. */
type Task = Job extends infer Kind ? (Kind extends Job ? Omit<Kind, keyof Common> : never) : never;

interface Delivery {
  id: string;
  payload: {
    installation?: { id: number };
    repository?: { id: number; name: string; owner: { login: string } | null };
  };
}

interface Suite {
  head_sha: string;
  head_branch?: string | null;
}

export interface EventTargets {
  enqueue: (job: Job) => Promise<void>;
  /** An installation's client. Probot's own knows neither the proxy nor the kept tokens. */
  octokitOf: (installationId: number) => Promise<Octokit>;
}

const QUEUE_BRANCH_PREFIX = "gh-readonly-queue/";

/** Turns webhooks into jobs. The work is left to the queue, so that GitHub gets its answer at once. */
export function routeEvents(app: Probot, { enqueue, octokitOf }: EventTargets): void {
  async function submit(
    { id: delivery, payload: { installation, repository } }: Delivery,
    ...tasks: Task[]
  ): Promise<void> {
    if (!installation || !repository?.owner) return;
    const where = { id: repository.id, owner: repository.owner.login, name: repository.name };
    const common: Common = { version: 1, installationId: installation.id, repository: where, delivery };
    for (const task of tasks) await enqueue({ ...common, ...task });
  }

  app.on(["pull_request.opened", "pull_request.reopened", "pull_request.ready_for_review"], (context) =>
    submit(context, reviewOf(context.payload.pull_request)),
  );
  app.on("pull_request.synchronize", (context) =>
    submit(context, { ...reviewOf(context.payload.pull_request), previousHeadSha: context.payload.before }),
  );
  app.on("pull_request.edited", async (context) => {
    if (context.payload.changes.base) await submit(context, reviewOf(context.payload.pull_request));
  });
  app.on("pull_request.closed", (context) =>
    submit(context, { ...reviewOf(context.payload.pull_request), closed: true }),
  );
  app.on("pull_request.labeled", async (context) => {
    const { pull_request: pull, label, sender } = context.payload;
    if (!isApplyLabel(label?.name)) return;
    await submit(context, { kind: "label", pull: pull.number, headSha: pull.head.sha, sender: sender.login });
  });

  app.on(["merge_group.checks_requested", "merge_group.destroyed"], (context) => {
    const { head_sha: headSha, head_ref: headRef, base_sha: baseSha } = context.payload.merge_group;
    const closed = context.payload.action === "destroyed";
    return submit(context, { kind: "merge-group", headSha, headRef, baseSha, closed });
  });

  app.on("check_run.rerequested", async (context) => {
    const { name, head_sha, external_id, check_suite } = context.payload.check_run;
    if (name !== CHECK_NAME) return;
    await submit(context, ...rerunsOf({ ...check_suite, head_sha }, [runMarkerIn(external_id)?.pull]));
  });
  app.on("check_suite.rerequested", async (context) => {
    await submit(context, ...rerunsOf(context.payload.check_suite, await pullsOfSuite(context, octokitOf)));
  });
  app.on("check_run.requested_action", async (context) => {
    const { check_run: run, requested_action: button, sender } = context.payload;
    const pull = runMarkerIn(run.external_id)?.pull;
    if (button?.identifier !== APPLY_IDENTIFIER || pull === undefined) return;
    await submit(context, { kind: "apply", pull, headSha: run.head_sha, checkRunId: run.id, sender: sender.login });
  });
}

function reviewOf({ number, head }: { number: number; head: { sha: string } }): Task & { kind: "review" } {
  return { kind: "review", pull: number, headSha: head.sha };
}

function rerunsOf({ head_sha: headSha, head_branch: branch }: Suite, pulls: RunMarker["pull"][]): Task[] {
  const numbers = [...new Set(pulls)].filter((pull) => pull !== undefined);
  if (numbers.length === 0 && branch?.startsWith(QUEUE_BRANCH_PREFIX)) {
    return [{ kind: "merge-group", headSha, headRef: `refs/heads/${branch}`, rerun: true }];
  }
  return numbers.map((pull) => ({ kind: "review", pull, headSha, rerun: true }));
}

/** The payload names pull requests into other repositories too, and none from a fork. For those, our runs' markers do. */
async function pullsOfSuite(
  context: Context<"check_suite.rerequested">,
  octokitOf: EventTargets["octokitOf"],
): Promise<RunMarker["pull"][]> {
  const { check_suite: suite, repository, installation } = context.payload;
  const named = suite.pull_requests.filter(({ base }) => base.repo.id === repository.id).map(({ number }) => number);
  if (named.length > 0 || !installation) return named;
  const repo = context.repo({ octokit: await octokitOf(installation.id) });
  return (await findRuns(repo, suite.app.id ?? undefined, suite.head_sha)).map(({ marker }) => marker.pull);
}
