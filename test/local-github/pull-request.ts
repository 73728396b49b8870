import type { ChangedFile, Files, Writers } from "./git-store.ts";
import type { Repository } from "./repository.ts";
import { applySuggestions, commentRefusal, type CommentInput, followLines, suggestedLines } from "./review-rules.ts";

export interface PullRequestOptions {
  base?: string;
  draft?: boolean;
  fork?: boolean;
  author?: string;
}

export interface PostedReview {
  id: number;
  author: string;
  body: string;
  state: "COMMENTED" | "PENDING";
  commit: string;
}

/** A comment and the thread that it starts. Its lines follow the head until it is outdated. */
export interface PostedComment extends CommentInput {
  id: number;
  reviewId: number;
  author: string;
  commit: string;
  outdated: boolean;
  resolvedBy?: string;
}

const MAX_LISTED_FILES = 3000;

export class PullRequest {
  readonly branch: string;
  readonly fork: boolean;
  readonly author: string;
  readonly labels = new Set<string>();
  /** What has happened to its labels, as GitHub lists it. */
  readonly events: object[] = [];
  readonly reviews: PostedReview[] = [];
  readonly comments: PostedComment[] = [];
  /** Paths that the diff lists, but on which every comment gets a 422. */
  readonly refusedPaths = new Set<string>();
  head: string;
  base: string;
  draft: boolean;
  state: "open" | "closed" = "open";
  updatedAt = new Date();
  private diff?: { key: string; files: ChangedFile[] };

  constructor(
    readonly repository: Repository,
    readonly number: number,
    files: Files,
    { base = "main", draft = false, fork = false, author = "author" }: PullRequestOptions,
  ) {
    [this.branch, this.base, this.draft, this.fork] = [`change-${number}`, base, draft, fork];
    this.author = author;
    this.head = repository.git.commit(repository.tip(base), files, undefined, this.ownWriters());
    this.writeRefs();
  }

  /** The three-dot diff, as far as GitHub lists it. */
  get files() {
    return this.allFiles().slice(0, MAX_LISTED_FILES);
  }

  /** The comments whose suggestion can be committed now. */
  get suggestions() {
    return this.comments.filter(({ body, outdated, resolvedBy }) => suggestedLines(body) && !outdated && !resolvedBy);
  }

  read(path: string) {
    return this.repository.git.read(this.head, path)?.toString();
  }

  /** Waits until the head has that many check runs, all completed, and gives the last. */
  checked(runs = 1) {
    return this.repository.checked(this.head, runs);
  }

  push(files: Files, writers = this.ownWriters()) {
    return this.moveTo(this.repository.git.commit(this.head, files, undefined, writers));
  }

  /** Points the branch at any commit, as a force push can. */
  moveTo(after: string, login = "maintainer") {
    const before = this.head;
    this.head = after;
    this.writeRefs();
    this.followComments(before);
    return this.announce("synchronize", { before, after, sender: { login } });
  }

  /** Commits suggestions as one batch, which also resolves their threads. */
  commitSuggestions(comments = this.suggestions, person = "maintainer") {
    if (this.state === "closed") throw new Error("Suggestions cannot be applied while the pull request is closed");
    if (comments.length === 0 || comments.some((comment) => !this.suggestions.includes(comment))) {
      throw new Error("There is no suggestion that can be committed");
    }
    const files: Files = {};
    for (const file of this.files) {
      const batch = comments.filter(({ path }) => path === file.filename);
      if (batch.length > 0) files[file.filename] = applySuggestions(this.read(file.filename)!, batch, file);
    }
    for (const comment of comments) comment.resolvedBy = person;
    return this.push(files);
  }

  close() {
    this.state = "closed";
    return this.announce("closed");
  }

  reopen() {
    this.state = "open";
    return this.announce("reopened");
  }

  /** Gives the delivery, whose payload is also what a workflow gets. */
  addLabel(name: string, login = "maintainer") {
    this.labels.add(name);
    const [id, created_at] = [this.repository.github.nextId(), new Date().toISOString()];
    this.events.push({ id, event: "labeled", label: { name }, actor: { login }, created_at });
    return this.announce("labeled", { label: { name }, sender: { login } });
  }

  markReady() {
    this.draft = false;
    return this.announce("ready_for_review");
  }

  changeBase(base: string) {
    const changes = { base: { ref: { from: this.base }, sha: { from: this.repository.tip(this.base) } } };
    this.base = base;
    this.followComments(this.head);
    return this.announce("edited", { changes });
  }

  /** Stores a review as it is. The API's routes refuse what GitHub refuses first. */
  addReview(review: Pick<PostedReview, "author" | "body"> & Partial<PostedReview>, comments: CommentInput[] = []) {
    const { github } = this.repository;
    const stored: PostedReview = { id: github.nextId(), state: "COMMENTED", commit: this.head, ...review };
    this.reviews.push(stored);
    for (const comment of comments) {
      const { id: reviewId, author, commit } = stored;
      this.comments.push({ ...comment, id: github.nextId(), reviewId, author, commit, outdated: commit !== this.head });
    }
    return stored;
  }

  announce(action: string, fields = {}) {
    this.updatedAt = new Date();
    return this.repository.send("pull_request", action, { number: this.number, pull_request: this.json(), ...fields });
  }

  json() {
    const repo = this.repository.json();
    const forked = { ...repo, id: repo.id + 1_000_000, full_name: `contributor/${repo.name}`, fork: true };
    return {
      number: this.number,
      state: this.state,
      draft: this.draft,
      user: { login: this.author },
      labels: [...this.labels].map((name) => ({ name })),
      updated_at: this.updatedAt.toISOString(),
      html_url: `${repo.html_url}/pull/${this.number}`,
      head: { sha: this.head, ref: this.branch, repo: this.fork ? { ...forked, clone_url: "unreachable" } : repo },
      base: { sha: this.repository.tip(this.base), ref: this.base, repo },
    };
  }

  allFiles() {
    const { git } = this.repository;
    const base = this.repository.tip(this.base);
    const key = `${base}...${this.head}`;
    if (this.diff?.key !== key) this.diff = { key, files: git.changes(git.mergeBase(base, this.head)!, this.head) };
    return this.diff.files;
  }

  /** A bot commits through the API, which makes GitHub the committer. */
  private ownWriters(): Writers {
    return { author: this.author, committer: this.author.endsWith("[bot]") ? "web-flow" : this.author };
  }

  private writeRefs() {
    this.repository.git.setRef(`refs/pull/${this.number}/head`, this.head);
    if (!this.fork) this.repository.git.setRef(`refs/heads/${this.branch}`, this.head);
  }

  private followComments(before: string) {
    const current = this.comments.filter((comment) => !comment.outdated);
    if (current.length === 0) return;
    const pushed = this.repository.git.changes(before, this.head, ["--unified=0"]);
    for (const comment of current) {
      const patch = comment.side === "LEFT" ? "" : pushed.find(({ filename }) => filename === comment.path)?.patch;
      const lines = followLines(comment.start_line ?? comment.line, comment.line, patch ?? "");
      if (lines) Object.assign(comment, { line: lines.end }, comment.start_line && { start_line: lines.start });
      comment.outdated = !lines || commentRefusal(comment, this.files) !== undefined;
    }
  }
}
