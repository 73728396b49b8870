import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { AFTER_SAFE_FIX, CLEAN, HAS_WARNING, NEEDS_SAFE_FIX } from "../run-cli.ts";
import { ACTION } from "./run-steps.ts";
import { commands, matchedByGo, useWorkflow } from "./workflow-world.ts";

const world = useWorkflow();
const { openPull, run } = world;

const READ_ONLY = { contents: "read", pull_requests: "read" };

test("the head is reviewed, not a merge with the base, and committing the suggestion turns the step green", async () => {
  const pull = await openPull({ "widen.go": NEEDS_SAFE_FIX });
  pull.repository.commit({ "later.go": "package p\n\nfunc Widen() {}\n" });

  const first = await run(pull);
  expect(first).toMatchObject({ status: 1, outputs: { conclusion: "failure", errors: "1", warnings: "0" } });
  expect(first.summary).toContain("Posted a review with 1 finding.");
  expect(pull.reviews).toMatchObject([{ author: "github-actions[bot]", commit: pull.head }]);
  expect(pull.comments[0].body).toContain(`(${world.github.url}/tools/typemend/blob/v1/docs/rules/`);

  await pull.commitSuggestions();
  expect(pull.read("widen.go")).toBe(AFTER_SAFE_FIX);
  expect(await run(pull)).toMatchObject({ status: 0, outputs: { conclusion: "success" } });
  expect(pull.reviews).toHaveLength(1);
});

test("with a fork's read-only token, findings are annotations and a summary, and its code gives no command", async () => {
  const source = NEEDS_SAFE_FIX.replace("return n", "return n // ##[add-mask]x");
  const pull = await openPull({ "widen.go": source }, { fork: true });
  const { status, log, summary } = await run(pull, { permissions: READ_ONLY });
  expect(status).toBe(1);
  expect(commands(log)).toEqual([expect.stringMatching(/^::error file=widen\.go,line=4,/)]);
  expect(summary).toMatch(/GitHub refused the review.*\+\treturn int64\(n\)/s);
  expect(pull.reviews).toEqual([]);
});

test("a warning fails the step only if the default branch's settings say so, and a draft gets no comment", async () => {
  const pull = await openPull({ "count.go": HAS_WARNING, ".github/typemend.yml": "failOn: warning" }, { draft: true });
  expect(await run(pull)).toMatchObject({ status: 0, outputs: { conclusion: "neutral", warnings: "1" } });
  pull.repository.commit({ ".github/typemend.yml": "failOn: warning" });
  expect(await run(pull)).toMatchObject({ status: 1, outputs: { conclusion: "failure" } });
  expect(pull.reviews).toEqual([]);
});

test("a run for a commit that is no longer the head reviews that commit and posts nothing", async () => {
  const pull = await openPull({ "widen.go": NEEDS_SAFE_FIX });
  const event = { pull_request: pull.json() };
  await pull.push({ "widen.go": AFTER_SAFE_FIX });
  expect(await run(pull, { event })).toMatchObject({ status: 1, summary: expect.stringContaining("a newer commit") });
  expect(pull.reviews).toEqual([]);
});

test("a merge group is compared with its base, and any other event reviews the whole commit", async () => {
  const pull = await openPull({ "new/p.go": NEEDS_SAFE_FIX });
  const base_sha = pull.repository.commit({ "old/p.go": NEEDS_SAFE_FIX });
  const { sha: head_sha } = await pull.repository.enqueue(pull);
  const files = async (event) => commands((await run(pull, { event })).log).map((line) => /file=(.*?),/.exec(line)[1]);
  expect(await files({ merge_group: { head_sha, base_sha } })).toEqual(["new/p.go"]);
  expect(await files({ ref: "refs/heads/main" })).toEqual(["old/p.go"]);
});

test("jobs for different folders leave each other's threads and check runs alone", async () => {
  const pull = await openPull({ "a/p.go": NEEDS_SAFE_FIX, "b/p.go": NEEDS_SAFE_FIX });
  const permissions = { contents: "read", pull_requests: "write", checks: "write" };
  await run(pull, { permissions, inputs: { path: "a", build: "false" } });
  await run(pull, { permissions, inputs: { path: "b", build: "false", "check-name": "typemend (b)" } });
  expect(pull.repository.runsOn(pull.head).map(({ name, annotations }) => [name, annotations[0].path])).toEqual([
    ["typemend", "a/p.go"],
    ["typemend (b)", "b/p.go"],
  ]);
  expect(pull.comments.map(({ path, body }) => [path, body.includes("Fixed")])).toEqual([
    ["a/p.go", false],
    ["b/p.go", false],
  ]);
});

test("the inputs narrow the review, and a wrong one fails it with the cause", async () => {
  const pull = await openPull({ "a/p.go": NEEDS_SAFE_FIX, "b/p.go": NEEDS_SAFE_FIX });
  const narrowed = await run(pull, { inputs: { path: ".\\a\\", post: "false", build: "false" } });
  expect(narrowed).toMatchObject({ outputs: { errors: "1" }, log: expect.stringContaining("--> a/p.go") });
  expect(pull.reviews).toEqual([]);
  expect(await run(pull, { inputs: { path: "c" } })).toMatchObject({
    status: 2,
    outputs: { conclusion: "failure" },
    summary: expect.stringContaining("There is no folder `c`"),
  });
  expect((await run(pull, { inputs: { path: "C:\\a" } })).log).toContain("relative to the repository's root");
  expect(await run(pull, { inputs: { post: "never" } })).toMatchObject({
    status: 2,
    log: expect.stringContaining("`post`"),
  });
});

test("setup-go's problem matcher makes no error of a note", async () => {
  const pull = await openPull({ "testdata/x.go": CLEAN, "q.go": "package p\n" });
  const { status, log } = await run(pull, { inputs: { build: "false" } });
  expect([status, log]).toEqual([0, expect.stringContaining("testdata/x.go: ")]);
  expect(matchedByGo(log)).toEqual([]);
});

test("settings under a near name on the default branch are named in the summary", async () => {
  const base = { ".typemend.yml": "", ".github/Typemend.yml": "" };
  const { summary } = await run(await openPull({ "notes.txt": "" }, { base }));
  expect(summary).toMatch(/`\.github\/Typemend\.yml`: This file is not read.*`\.typemend\.yml`: This/s);
});

test("every action that it uses is pinned to a commit id, as some organisations require", () => {
  const used = ACTION.runs.steps.flatMap(({ uses }) => uses ?? []);
  expect(used).not.toEqual([]);
  expect(used.filter((action) => !/@[0-9a-f]{40}$/.test(action))).toEqual([]);
});

test("the manual names every input and output", () => {
  const manual = fs.readFileSync("docs/action.md", "utf8");
  expect(
    Object.keys({ ...ACTION.inputs, ...ACTION.outputs }).filter((name) => !manual.includes(`| \`${name}\``)),
  ).toEqual([]);
});
