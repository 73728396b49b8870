// Posting against the local GitHub, for the turns that are hard to reach from real Go code.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { Octokit } from "@octokit/rest";
import { postReview } from "../../src/github/post-review.ts";
import { PullRequestMoved, readPullRequest } from "../../src/github/pull-request.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { findingAt, fixOf, numberedLines, rangeAt, reviewOf } from "./support/reports.ts";

const AUTHOR = "maintainer";
const TEXT = numberedLines(60);

let github, repository, repo;

beforeAll(async () => {
  github = await LocalGitHub.start();
  repository = github.createRepository("acme/shop", { "old.go": TEXT });
  const log = { debug() {}, info() {}, warn() {}, error() {} };
  const octokit = new Octokit({ baseUrl: github.apiUrl, auth: github.app.userToken(AUTHOR), log });
  repo = { octokit, owner: "acme", repo: "shop" };
});
afterAll(() => github.stop());

async function post(pull, findings, { maxComments = 25, compilesWith = async () => true, ...report } = {}) {
  const files = Object.fromEntries(["new.go", "old.go"].map((path) => [path, pull.read(path) ?? ""]));
  const review = { ...reviewOf(files, findings, report), compilesWith };
  return postReview({
    repo,
    pull: await readPullRequest(repo, pull.number),
    review,
    settings: { maxComments },
    author: AUTHOR,
  });
}

function inNewFile(line, ...fixes) {
  return findingAt("new.go", line, { fixes: fixes.map((fix) => fixOf("new.go", TEXT, fix)) });
}

test("a fix a few lines from its finding is one click, and the comment links to the finding", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  await post(pull, [inNewFile(9, { "w3;": "three", "w5;": "five" })]);
  expect(pull.comments).toMatchObject([{ start_line: 3, line: 5, body: expect.stringContaining("new.go#L9)") }]);
  await pull.commitSuggestions();
  expect(pull.read("new.go")).toBe(TEXT.replace("w3;", "three").replace("w5;", "five"));
});

test("a fix across a removed line gives way to one that can be committed, and is shown as a diff", async () => {
  const head = TEXT.replace("w10;", "changed");
  const pull = await repository.openPullRequest({ "old.go": head });
  const fixes = [
    fixOf("old.go", head, { "w9;": "nine", changed: "best" }),
    fixOf("old.go", head, { changed: "local" }),
  ];
  await post(pull, [findingAt("old.go", 10, { fixes })]);
  expect(pull.comments[0].body).toMatch(/```suggestion\nlocal\n```[^]*prefers this one[^]*\+nine\n\+best/);
});

test("a lesser fix that does not compile with the others loses its block, and they keep theirs", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  const clashing = findingAt("new.go", 2, {
    fixes: [fixOf("old.go", TEXT, { "w1;": "far" }), fixOf("new.go", TEXT, { "w2;": "clash" })],
  });
  const compilesWith = async (edits) => edits.length === 1 || edits.every(({ text }) => text !== "clash");
  await post(pull, [clashing, inNewFile(4, { "w4;": "four" }), inNewFile(6, { "w6;": "six" })], { compilesWith });
  expect(pull.suggestions.map(({ line }) => line)).toEqual([4, 6]);
  expect(pull.comments.find(({ line }) => line === 2).body).toContain("```diff");
});

test("a suggestion that is no longer the fix is replaced, though its line has not changed", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  await post(pull, [inNewFile(2, { "w2;": "int64" })]);
  await pull.push({ "other.go": "x\n" });
  await post(pull, [inNewFile(2, { "w2;": "int32" })]);
  expect(pull.comments[0]).toMatchObject({ body: expect.stringMatching(/^\*\*Replaced/), resolvedBy: AUTHOR });
  expect(pull.comments[0].body).not.toContain("```suggestion");
  expect(pull.suggestions).toMatchObject([{ body: expect.stringContaining("\nint32\n") }]);
});

test("a second finding on a line joins the first in one block", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  const first = inNewFile(1, { w: "W" });
  await post(pull, [first]);
  await post(pull, [first, { ...inNewFile(1, { ";": "!" }), column: 3, fingerprint: "second" }]);
  await pull.commitSuggestions();
  expect(pull.read("new.go")).toBe(TEXT.replace("w1;", "W1!"));
});

test("a finding is not called fixed while the code cannot be analysed, and is told again if it comes back", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  const finding = inNewFile(2, { "w2;": "two" });
  await post(pull, [finding]);
  await post(pull, [], { problems: [{ path: "go.mod", message: "broken" }] });
  await post(pull, [inNewFile(9)]);
  expect(pull.suggestions).toHaveLength(1);

  expect(await post(pull, [])).toMatchObject({ fixed: ["sample"] });
  expect(pull.suggestions).toHaveLength(0);
  await post(pull, [finding]);
  expect(pull.suggestions).toHaveLength(1);
});

test("errors go before warnings, and a finding past the limit waits for a free place", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  const findings = [{ ...inNewFile(1), severity: "warning" }, inNewFile(2), inNewFile(3, { "w3;": "three" })];
  expect(await post(pull, findings, { maxComments: 2 })).toMatchObject({ findings: 2, leftOut: 1 });
  expect(await post(pull, findings, { maxComments: 2 })).toMatchObject({ findings: 0, leftOut: 1 });
  await post(pull, findings.slice(0, 2), { maxComments: 2 });
  expect(pull.comments.map(({ line }) => line)).toEqual([3, 2, 1]);
});

test("threads past the first page of a hundred are remembered", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  pull.addReview({ author: "someone", body: "" }, Array(120).fill({ path: "new.go", line: 1, body: "Hm" }));
  await post(pull, [inNewFile(2)]);
  await post(pull, [inNewFile(2)]);
  expect(pull.comments).toHaveLength(121);
});

test("the longest wording and the most findings fit in a comment and in a review's body", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  const long = "<&@".repeat(2000);
  const wordy = {
    message: long,
    explanation: long,
    related: Array(50).fill({ path: "old.go", line: 1, message: long }),
  };
  const many = (count, path, line, rest) =>
    Array.from({ length: count }, (_, index) =>
      findingAt(path, line, { ...wordy, ...rest(index), fingerprint: `${path}${line}/${index}` }),
    );
  const fix = (index) => ({
    title: long,
    safety: "check",
    consequence: long,
    edits: [{ path: "new.go", start: 0, end: 0, text: `${index}`.repeat(200) }],
  });
  const cause = (path, line) => ({ path, line, side: "head", message: long });
  await post(pull, [
    ...many(50, "new.go", 1, (index) => ({ fixes: [fix(index), fix(index + 50), fix(index + 100)] })),
    ...many(500, "old.go", 1, () => ({ cause: cause("new.go", 5) })),
    ...many(2000, "old.go", 2, (index) => ({ cause: cause("go.mod", index % 20) })),
  ]);
  expect(github.requests.filter(({ status }) => status === 422)).toEqual([]);
  expect(pull.comments).toHaveLength(2);
  expect(pull.suggestions).toHaveLength(1);
});

test("nothing is written about a commit that is no longer the head", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  const held = github.faults.hold(/GET .*\/files$/);
  const posting = post(pull, [inNewFile(2)]);
  const release = await held;
  await pull.push({ "new.go": `first\n${TEXT}` });
  release();
  await expect(posting).rejects.toThrow(PullRequestMoved);
  expect(pull.reviews).toEqual([]);
});

test("a person's own pending review is left alone, and named as the cause", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  pull.addReview({ author: AUTHOR, body: "Half written", state: "PENDING" });
  await expect(post(pull, [inNewFile(2)])).rejects.toThrow("Submit or discard it");
  expect(pull.reviews).toMatchObject([{ body: "Half written" }]);
});

describe("a changed declaration", () => {
  const cause = { path: "new.go", line: 3, side: "head", message: "`Open` changed here" };
  const change = { name: "Open", was: "func Open()", now: "func Dial()", deprecation: "Deprecated: ask\n@team." };
  const leftBehind = ([line, ...others], rest = {}) =>
    findingAt("old.go", line, {
      message: "`Open` is now `Dial`",
      fingerprint: "Open",
      related: others.map((other) => ({ path: "old.go", line: other, message: "Here too" })),
      alsoAt: others.map((other) => rangeAt("old.go", other)),
      cause,
      change,
      ...rest,
    });
  const edits = () => github.requests.filter(({ request }) => request.startsWith("PATCH")).length;

  test("gets one comment on its line, with both signatures and the diff or the uses that are left", async () => {
    const pull = await repository.openPullRequest({ "new.go": TEXT });
    const fixes = [fixOf("old.go", TEXT, { "w7;": "seven", "w30;": "thirty" })];
    const removed = { fingerprint: "Close", change: { name: "Close", was: "func Close() // ```" } };
    await post(pull, [
      leftBehind([7, 30], { fixes }),
      leftBehind([9], { fingerprint: "rest" }),
      leftBehind([40, 50], removed),
    ]);
    expect(pull.comments.map(({ path, line }) => `${path}:${line}`)).toEqual(["new.go:3", "new.go:3"]);
    const [fixed, unfixed] = pull.comments.map(({ body }) => body);
    expect(fixed).toContain("// Before\nfunc Open()\n\n// Now\nfunc Dial()\n```\n\n> Deprecated: ask @&#8203;team.");
    expect(fixed).toMatch(/run `typemend review --fix` on this branch[^]*\+seven\n[^]*\+thirty\n/);
    expect(fixed).toMatch(/3 uses in `old.go` were not updated[^]*Update 1 of them by hand:\*\*\n\n.*#L9\)\n\n/);
    expect(fixed).toMatch(/The 2 uses with a fix.*\n\n.*#L7\)\n.*#L30\)/);
    expect(unfixed).toMatch(/Update them by hand:\*\*\n\n.*#L40\)\n.*#L50\)\n\n````go\n.*\nfunc Close.*\n````/);
  });

  test("takes over the threads that its uses had under another rule, and no other declaration's", async () => {
    const pull = await repository.openPullRequest({ "new.go": TEXT });
    const inDiff = { path: "new.go", fingerprint: "Size", cause: { ...cause, line: 5 } };
    await post(pull, [findingAt("old.go", 7, { cause }), findingAt("old.go", 30, { cause }), inNewFile(20)]);
    const [onCause, onUse] = pull.comments;
    onUse.resolvedBy = "someone";
    const { body } = onUse;
    await post(pull, [leftBehind([7, 30]), leftBehind([20], inDiff)]);
    expect(pull.comments).toMatchObject([{ body: expect.stringMatching(/^\*\*`Open` is now/) }, { body }]);

    await post(pull, [leftBehind([40], { fingerprint: "Close" })]);
    expect(onCause.body).toMatch(/^✅/);
  });

  test("has its comment rewritten only when there is something else to say, and replaced when it is outdated", async () => {
    const pull = await repository.openPullRequest({ "new.go": TEXT });
    await post(pull, [leftBehind([7, 30])]);
    await pull.push({ "other.go": "x\n" });
    const before = edits();
    await post(pull, [leftBehind([7, 30])]);
    expect(edits()).toBe(before);
    await post(pull, [leftBehind([30])]);
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("but 1 use in `old.go` was not updated") }]);

    await pull.push({ "new.go": TEXT.replace("w3;", "newer") });
    await post(pull, [leftBehind([30])]);
    expect(pull.comments).toMatchObject([{ body: expect.stringMatching(/^\*\*Replaced/) }, { outdated: false }]);
  });
});

test("a finding is not called fixed while its module goes unchecked", async () => {
  const pull = await repository.openPullRequest({ "new.go": TEXT });
  await post(pull, [inNewFile(2, { "w2;": "two" })]);
  expect(await post(pull, [], { unanalysed: [{ path: "go.mod", message: "" }] })).toMatchObject({ fixed: [] });
  expect(await post(pull, [], { unanalysed: [{ path: "tools/go.mod", message: "" }] })).toMatchObject({
    fixed: ["sample"],
  });
});
