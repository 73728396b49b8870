import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { Octokit } from "@octokit/rest";
import { GIT_ENV } from "./git-store.ts";
import { LocalGitHub } from "./index.ts";

const LINES = Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join("");
const CHANGED = LINES.replace("line 5\n", "five\n").replace("line 20\n", "twenty\n");
const SUGGESTION = "```suggestion\nnew\n```";
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

let github, repository, octokit;

beforeAll(async () => {
  github = await LocalGitHub.start();
  repository = github.createRepository("acme/shop", { "a.txt": LINES }, { isPrivate: true });
  const auth = github.app.installationToken(repository.installation);
  octokit = new Octokit({ baseUrl: github.apiUrl, auth, log: SILENT });
});
afterAll(() => github.stop());

function review(pull, ...comments) {
  const target = { owner: "acme", repo: "shop", pull_number: pull.number };
  const entries = comments.map((comment) => ({ path: "a.txt", body: SUGGESTION, ...comment }));
  return octokit.rest.pulls.createReview({ ...target, event: "COMMENT", body: "Review", comments: entries });
}

test.each([
  [{ line: 12 }, "Line could not be resolved"],
  [{ start_line: 5, line: 20 }, "same hunk"],
  [{ start_line: 5, line: 5 }, "must precede"],
  [{ path: "b.txt", line: 5 }, "Path could not be resolved"],
  [{ line: 5, body: "x".repeat(65_537) }, "too long"],
])("one bad comment refuses the whole review (%#)", async (bad, reason) => {
  const pull = await repository.openPullRequest({ "a.txt": CHANGED });
  await expect(review(pull, { line: 5 }, bad)).rejects.toMatchObject({
    status: 422,
    message: expect.stringContaining(reason),
  });
  expect(pull.comments).toEqual([]);
});

test("a suggestion across a removed line, or two on one line, cannot be committed", async () => {
  const pull = await repository.openPullRequest({ "a.txt": CHANGED });
  await review(pull, { start_line: 4, line: 5 }, { line: 20 }, { start_line: 20, line: 21 });
  const [across, ...clashing] = pull.comments;
  expect(() => pull.commitSuggestions([across])).toThrow("deleted lines");
  expect(() => pull.commitSuggestions(clashing)).toThrow("one suggestion per line");
});

test("a comment follows its line until a commit alters it", async () => {
  const pull = await repository.openPullRequest({ "a.txt": CHANGED });
  await review(pull, { line: 5 }, { line: 20 });
  await pull.push({ "a.txt": `first\n${CHANGED.replace("five", "FIVE")}` });
  expect(pull.comments).toMatchObject([{ outdated: true }, { outdated: false, line: 21 }]);
  await pull.commitSuggestions();
  expect(pull.read("a.txt")).toContain("line 19\nnew\nline 21\n");
});

test("a private repository's commits, a fork's too, are fetched by id with a live token only", async () => {
  const pull = await repository.openPullRequest({ "a.txt": CHANGED }, { fork: true });
  const git = (...args) => promisify(execFile)("git", args, { env: { ...GIT_ENV, GIT_TERMINAL_PROMPT: "0" } });
  const dir = path.join(github.dir, "clone");
  const token = github.app.installationToken(repository.installation);
  const header = `http.extraheader=Authorization: Basic ${btoa(`x-access-token:${token}`)}`;
  const fetchHead = (...config) => git("-C", dir, ...config, "fetch", "--depth=1", repository.cloneUrl, pull.head);
  await git("init", dir);

  await expect(fetchHead()).rejects.toThrow("could not read Username");
  await fetchHead("-c", header);
  expect((await git("-C", dir, "show", "FETCH_HEAD:a.txt")).stdout).toBe(CHANGED);
  github.app.tokens.get(token).expiresAt = 0;
  await expect(fetchHead("-c", header)).rejects.toThrow("could not read Username");
});
