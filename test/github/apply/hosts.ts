// The App and the Action behind one interface, so that each story is told of both.
import { afterAll, afterEach, beforeAll } from "@jest/globals";
import { dataFolder } from "../../../src/runner/data-folder.ts";
import { builtCache, runSteps } from "../../cli/action/run-steps.ts";
import { LocalGitHub } from "../../local-github/index.ts";
import type { PullRequest } from "../../local-github/pull-request.ts";
import type { Delivery } from "../../local-github/webhooks.ts";
import { type AppProcess, startApp } from "../../support/app-process.ts";
import { GO_MOD } from "../../support/scratch.ts";

export const BOT = "dependabot[bot]";
export const LABEL = "typemend:apply";
export const WORKFLOW_PATH = ".github/workflows/typemend.yml";

const MAIN = {
  "go.mod": GO_MOD,
  ".github/typemend.yml": `commitFixesFor: ["Dependabot[bot]", "renovate[bot]"]\n`,
  [WORKFLOW_PATH]: "on:\n  pull_request:\n    types: [opened, synchronize, labeled]\n",
};

/** Repositories of the account `trusting` give `contents: write`. `env` is asked for once GitHub is there. */
export function useHost(kind: "App" | "Action", env?: (github: LocalGitHub) => NodeJS.ProcessEnv) {
  let app: AppProcess, step, variables;
  const host = {
    github: undefined as LocalGitHub,
    /** The Action's last run. */
    run: undefined,

    /** Opens a pull request, and leaves its event for `handle`. */
    open(files, { base = {}, canWrite = true, ...options } = {}) {
      const name = `${canWrite ? "trusting" : "wary"}/r${host.github.nextId()}`;
      const repository = host.github.createRepository(name, { ...MAIN, ...base }, { isPrivate: true });
      return quietly(() => repository.openPullRequest(files, options));
    },

    /** Lets the host act on an event, by default the pull request's last, and on what that sets off. */
    async handle(pull: PullRequest, { delivery = lastEvent(pull), ...options } = {}) {
      if (kind === "Action") return void (host.run = await runWorkflow(pull, delivery, options));
      const before = pull.head;
      const { guid } = await sendAnew(delivery);
      await ended(guid);
      if (pull.head !== before) await pull.checked();
    },

    /** Kills the host as it makes this request, which GitHub then performs, and lets it recover in its usual way. */
    async handleWithKill(pull: PullRequest, request: RegExp) {
      const delivery = lastEvent(pull);
      const held = host.github.faults.hold(request);
      const first = kind === "Action" ? runWorkflow(pull, delivery) : sendAnew(delivery);
      const release = await held;
      await (kind === "Action" ? step.kill("SIGKILL") : app.stop("SIGKILL"));
      release();
      await first;
      if (kind === "Action") return host.handle(pull, { delivery });
      app = await startApp(host.github, variables);
      await host.github.until(() => pull.labels.size === 0);
      await pull.checked();
    },

    /** What a person does, without the host hearing of it yet. */
    quietly,

    /** The summary of the commit that an event was about. */
    summary: (pull: PullRequest, sha = pull.head) =>
      host.run?.summary ?? pull.repository.runsOn(sha).at(-1).output.summary,
  };

  async function quietly<Result>(action: () => Promise<Result>) {
    const { webhooks } = host.github;
    const { url } = webhooks;
    webhooks.url = undefined;
    const result = await action().finally(() => (webhooks.url = url));
    // It has not failed, so the sweep is not to ask for it.
    webhooks.deliveries.at(-1).statusCode = 200;
    return result;
  }

  const lastEvent = (pull) =>
    host.github.webhooks.deliveries.findLast(({ payload }) => payload.repository?.id === pull.repository.id);
  const sendAnew = ({ event, payload }: Delivery) => host.github.webhooks.send(event, payload);
  const ended = (delivery: string) => app.logs("Job ended", { delivery, retryInMs: undefined });

  function runWorkflow({ repository }: PullRequest, { payload, guid }: Delivery, { inputs = {}, env = {} } = {}) {
    const contents = repository.owner === "trusting" ? "write" : "read";
    return runSteps({
      repository,
      token: host.github.app.workflowToken({ contents, pull_requests: "write", checks: "write" }),
      event: payload,
      inputs,
      env: {
        GITHUB_RUN_ID: guid,
        GITHUB_WORKFLOW_REF: `${repository.fullName}/${WORKFLOW_PATH}@refs/pull/1/merge`,
        GITHUB_WORKFLOW_SHA: repository.tip(),
        ...variables,
        ...env,
      },
      cache: builtCache(dataFolder()),
      onStep: (child) => (step = child),
    });
  }

  beforeAll(async () => {
    host.github = await LocalGitHub.start();
    host.github.install("trusting", { contents: "write" });
    variables = env?.(host.github);
    if (kind === "App") app = await startApp(host.github, variables);
  });
  afterEach(() => {
    host.github.faults.clear();
    // So that a later sweep has only its own test's pull request to look at.
    for (const { pulls } of host.github.repositories.values()) for (const pull of pulls) pull.state = "closed";
  });
  afterAll(async () => {
    await app?.stop();
    await host.github.stop();
  });
  return host;
}

/** The messages of the commits on top of this one. */
export function commitsAfter(sha: string, { repository: { git }, head }: PullRequest) {
  const commits = git.run(["rev-list", `${sha}..${head}`]);
  return commits ? commits.split("\n").map((commit) => git.message(commit)) : [];
}

/** The bodies of the reviews that answer a request for the fixes. */
export function notes({ reviews }: PullRequest) {
  return reviews.map(({ body }) => body.split("\n")[0]).filter((body) => /ommitted/.test(body));
}
