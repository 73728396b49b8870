// Single calls and their failures.
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { Octokit } from "@octokit/rest";
import nock from "nock";
import { completeRun, openRun } from "../../src/github/check-run.ts";
import { hasWriteAccess } from "../../src/github/apply/commit.ts";
import { readDiff } from "../../src/github/diff.ts";
import { mergeBaseOf, readPullRequest } from "../../src/github/pull-request.ts";
import { isRefusal } from "../../src/github/repo.ts";
import { retireThreads } from "../../src/github/retire-threads.ts";
import { readSettings } from "../../src/github/settings-file.ts";
import { annotationsOf } from "../../src/github/text/annotations.ts";
import { findingAt, TEXT_CONTEXT } from "./support/reports.ts";

const API = "http://127.0.0.1:9";
const SHA = "a".repeat(40);
const log = { debug() {}, info() {}, warn() {}, error() {} };
const repo = { octokit: new Octokit({ baseUrl: API, log }), owner: "acme", repo: "shop" };
const api = () => nock(`${API}/repos/acme/shop`);

beforeAll(() => nock.disableNetConnect());
afterEach(() => {
  const unused = nock.pendingMocks();
  nock.cleanAll();
  expect(unused).toEqual([]);
});
afterAll(() => {
  nock.enableNetConnect();
  nock.restore();
});

describe("check runs", () => {
  const json = { id: 7, status: "in_progress", external_id: '{"v":1,"pull":3}', output: { annotations_count: 0 } };
  const listRuns = (runs) =>
    api().get(`/commits/${SHA}/check-runs`).query(true).reply(200, { total_count: runs.length, check_runs: runs });
  const open = () => openRun(repo, 1, SHA, { v: 1, pull: 3 });

  test("one that a 502 did create is not created again", async () => {
    api().post("/check-runs").reply(502);
    listRuns([json]);
    expect(await open()).toMatchObject({ id: 7, isOpen: true });
  });

  test("one that a lost connection did not create is sent again", async () => {
    api().post("/check-runs").replyWithError("socket hang up");
    listRuns([{ ...json, id: 6, external_id: '{"v":1,"pull":4}' }]);
    api()
      .post("/check-runs", {
        name: "typemend",
        head_sha: SHA,
        status: "in_progress",
        external_id: json.external_id,
        output: { title: /./, summary: /./ },
      })
      .reply(201, json);
    expect(await open()).toMatchObject({ id: 7 });
  });

  test("a refusal is not sent again", async () => {
    api().post("/check-runs").reply(403, { message: "Resource not accessible by integration" });
    expect(isRefusal(await open().catch((error) => error))).toBe(true);
  });

  test("a rate limit is no refusal", async () => {
    api().post("/check-runs").reply(403, { message: "You have exceeded a secondary rate limit." });
    expect(isRefusal(await open().catch((error) => error))).toBe(false);
  });

  test("only missing annotations are sent, fifty at a time, and the conclusion goes last", async () => {
    const annotations = annotationsOf(Array.from({ length: 70 }, (_, index) => findingAt("a.go", index + 1)));
    const bodies = [];
    api().get("/check-runs/7/annotations").query(true).reply(200, annotations.slice(0, 10));
    api()
      .patch("/check-runs/7", (body) => bodies.push(body) > 0)
      .times(3)
      .reply(200, json);
    const run = { id: 7, marker: { v: 1 }, hasAnnotations: true };
    await completeRun(repo, run, { conclusion: "failure", title: "T", summary: "S", annotations });
    expect(bodies.map(({ output, conclusion }) => [output.annotations?.length, conclusion])).toEqual([
      [50, undefined],
      [10, undefined],
      [undefined, "failure"],
    ]);
    expect(bodies[0].output.annotations[0].start_line).toBe(11);
  });
});

describe("a pull request's diff", () => {
  test("is read no further than the files that are needed", async () => {
    const next = { link: `<${API}/repos/acme/shop/pulls/3/files?page=2>; rel="next"` };
    const renamed = { filename: "new.go", previous_filename: "old.go", patch: "@@ -4 +4 @@\n-a\n+b" };
    api().get("/pulls/3/files").query({ per_page: 100 }).reply(200, [renamed], next);
    const diff = await readDiff(repo, 3, new Set(["old.go"]));
    expect(diff.anchor("old.go", 4, "LEFT")).toEqual({ path: "new.go", side: "LEFT", startLine: 4, line: 4 });
  });
});

test("a pull request whose fork is gone is still a fork's", async () => {
  const base = { sha: SHA, ref: "main", repo: { id: 1, owner: { login: "acme" } } };
  api()
    .get("/pulls/3")
    .reply(200, { state: "open", labels: [], base, head: { sha: SHA, ref: "x", repo: null } });
  expect(await readPullRequest(repo, 3)).toMatchObject({ isFork: true });
});

test("a branch with no common history is a failure that names the remedy", async () => {
  api().get("/compare/b...h").query(true).reply(404, { message: "No common ancestor" });
  await expect(mergeBaseOf(repo, { base: { sha: "b", ref: "main" }, head: { sha: "h" } })).rejects.toThrow("Rebase");
});

test("a folder named like the settings file is passed over, and a 500 is not taken for a missing file", async () => {
  api().get("/contents/.github%2Ftypemend.yml").reply(200, []);
  api().get("/contents/.github%2Ftypemend.yaml").reply(500);
  await expect(readSettings(repo)).rejects.toMatchObject({ status: 500 });
});

test.each([
  [200, "admin", true],
  [200, "write", true],
  [200, "read", false],
  [404, undefined, false],
])("an answer of %i with permission %s means write access is %s", async (status, permission, expected) => {
  api().get("/collaborators/someone/permission").reply(status, { permission });
  expect(await hasWriteAccess(repo, "someone")).toBe(expected);
});

test("a deleted comment is skipped, and after one refusal to resolve the rest are only marked", async () => {
  const retirement = (id) => ({ reason: "fixed", thread: { id, threadId: `T${id}`, body: "B", marker: { v: 1 } } });
  api().patch("/pulls/comments/1").reply(404);
  api().patch("/pulls/comments/2").reply(200, {});
  nock(API)
    .post("/graphql", /T2/)
    .reply(200, { errors: [{ type: "FORBIDDEN", message: "Not accessible" }] });
  api().patch("/pulls/comments/3", /Fixed/).reply(200, {});
  await retireThreads(repo, [1, 2, 3].map(retirement), TEXT_CONTEXT.revision);
});
