import path from "node:path";
import { allows, type Caller, type Installation } from "./app.ts";
import { type Files, GitStore } from "./git-store.ts";
import { Refusal } from "./http.ts";
import type { LocalGitHub } from "./index.ts";
import { PullRequest, type PullRequestOptions } from "./pull-request.ts";

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: string;
  message: string;
  title?: string;
}

export interface CheckRun {
  id: number;
  appId: number;
  name: string;
  head_sha: string;
  external_id: string;
  status: string;
  conclusion: string | null;
  started_at: string;
  completed_at: string | null;
  output: { title: string | null; summary: string | null; text?: string };
  annotations: Annotation[];
  actions: { label: string; description: string; identifier: string }[];
}

export const MAINTAINER = "maintainer";
const QUEUE_REFS = "refs/heads/gh-readonly-queue/";

export class Repository {
  readonly id: number;
  readonly owner: string;
  readonly name: string;
  readonly git: GitStore;
  readonly pulls: PullRequest[] = [];
  readonly checkRuns: CheckRun[] = [];
  /** Branches that take no push. */
  readonly protectedBranches = new Set<string>();
  /** Each person's permission: `admin`, `write` or `read`. */
  readonly collaborators = new Map([[MAINTAINER, "write"]]);

  constructor(
    readonly github: LocalGitHub,
    readonly fullName: string,
    readonly installation: Installation,
    readonly isPrivate: boolean,
  ) {
    this.id = github.nextId();
    [this.owner, this.name] = fullName.split("/");
    this.git = new GitStore(path.join(github.dir, `${fullName}.git`));
  }

  get url() {
    return `${this.github.url}/${this.fullName}`;
  }

  get cloneUrl() {
    return `${this.url}.git`;
  }

  tip(branch = "main") {
    return this.git.ref(`refs/heads/${branch}`)!;
  }

  /** Commits to a branch. A new one starts from `main`. */
  commit(files: Files, branch = "main") {
    const sha = this.git.commit(this.tip(branch) ?? this.tip(), files);
    this.git.setRef(`refs/heads/${branch}`, sha);
    return sha;
  }

  async openPullRequest(files: Files, options: PullRequestOptions = {}) {
    const pull = new PullRequest(this, this.pulls.length + 1, files, options);
    this.pulls.push(pull);
    await pull.announce("opened");
    return pull;
  }

  runsOn(sha: string) {
    return this.checkRuns.filter((run) => run.head_sha === sha);
  }

  /** Waits until a commit has that many check runs, all completed, and gives the last. */
  checked(sha: string, runs = 1) {
    return this.github.until(() => {
      const all = this.runsOn(sha);
      return all.length >= runs && all.every((run) => run.status === "completed") && all.at(-1);
    });
  }

  rerunCheck(run: CheckRun) {
    return this.send("check_run", "rerequested", { check_run: this.checkRunJson(run) });
  }

  rerunSuite(sha: string) {
    return this.send("check_suite", "rerequested", { check_suite: this.checkSuiteJson(sha) });
  }

  /** It does not ask whether the button is shown: a page can be stale. */
  pressButton(run: CheckRun, identifier: string, sender = MAINTAINER) {
    const fields = { check_run: this.checkRunJson(run), requested_action: { identifier }, sender: { login: sender } };
    return this.send("check_run", "requested_action", fields);
  }

  /** Puts a pull request in the merge queue. */
  async enqueue(pull: PullRequest) {
    const base_sha = this.tip(pull.base);
    const tree = this.git.run(["merge-tree", "--write-tree", base_sha, pull.head]);
    const head_sha = this.git.run(["commit-tree", tree, "-p", base_sha, "-p", pull.head, "-m", "Merge"]);
    const head_ref = `${QUEUE_REFS}${pull.base}/pr-${pull.number}-${base_sha}`;
    const merge_group = { head_sha, head_ref, base_sha, base_ref: `refs/heads/${pull.base}` };
    this.git.setRef(head_ref, head_sha);
    await this.send("merge_group", "checks_requested", { merge_group });
    const destroy = () => {
      this.git.setRef(head_ref, undefined);
      return this.send("merge_group", "destroyed", { merge_group, reason: "dequeued" });
    };
    return { sha: head_sha, destroy };
  }

  send(event: string, action: string, fields: object) {
    const common = { repository: this.json(), installation: { id: this.installation.id } };
    return this.github.webhooks.send(event, { action, ...common, sender: { login: MAINTAINER }, ...fields });
  }

  /** Throws unless the caller may do this here. */
  authorize(caller: Caller, permission: string, level: "read" | "write") {
    const member =
      caller.kind === "workflow" ||
      (caller.kind === "user" && this.collaborators.has(caller.login)) ||
      (caller.installation === this.installation && (caller.repositoryIds?.includes(this.id) ?? true));
    if (caller.kind === "app") throw new Refusal(401, "Bad credentials");
    if (this.isPrivate && !member) throw new Refusal(404, "Not Found");
    if (level === "read" && (!this.isPrivate || permission === "metadata")) return;
    const anyoneMay = caller.kind === "user" && permission === "pull_requests";
    if (!allows(caller.permissions, permission, level) || !(member || anyoneMay)) {
      throw new Refusal(403, "Resource not accessible by integration");
    }
  }

  json() {
    return {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: { login: this.owner },
      private: this.isPrivate,
      archived: false,
      default_branch: "main",
      html_url: this.url,
      clone_url: this.cloneUrl,
    };
  }

  checkRunJson(run: CheckRun) {
    const { appId, annotations, output, ...fields } = run;
    const check_suite = this.checkSuiteJson(run.head_sha);
    return {
      ...fields,
      actions: undefined,
      app: { id: appId },
      html_url: `${this.url}/runs/${run.id}`,
      output: { ...output, annotations_count: annotations.length },
      check_suite,
      pull_requests: check_suite.pull_requests,
    };
  }

  /** A fork's pull request is named nowhere in it. */
  private checkSuiteJson(sha: string) {
    const pulls = this.pulls.filter((pull) => pull.head === sha && pull.state === "open" && !pull.fork);
    const branch = this.git.refsUnder("refs/heads/").find(([, tip]) => tip === sha);
    return {
      head_sha: sha,
      head_branch: branch?.[0].replace("refs/heads/", "") ?? null,
      app: { id: this.github.app.id },
      pull_requests: pulls.map((pull) => pull.json()).map(({ number, head, base }) => ({ number, head, base })),
    };
  }
}
