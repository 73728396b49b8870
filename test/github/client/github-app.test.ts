import { afterAll, afterEach, beforeAll, expect, jest, test } from "@jest/globals";
import { pino } from "pino";
import { GitHubApp, InstallationGone } from "../../../src/github/client/github-app.ts";
import { RateLimited } from "../../../src/github/client/patient-octokit.ts";
import {
  BAD_GATEWAY,
  type Fault,
  graphqlError,
  primaryRateLimit,
  secondaryRateLimit,
} from "../../local-github/faults.ts";
import { LocalGitHub } from "../../local-github/index.ts";

const CREATE = /POST .*check-runs$/;
const caller = { log: pino({ level: "silent" }), signal: new AbortController().signal };

let github: LocalGitHub;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterEach(() => {
  github.faults.clear();
  github.app.tokenLagMs = 0;
  jest.restoreAllMocks();
});
afterAll(() => github.stop());

const newApp = () => new GitHubApp({ appId: github.app.id, privateKey: github.app.privateKey, baseUrl: github.apiUrl });

function letPass(seconds: number) {
  const now = Date.now;
  jest.spyOn(Date, "now").mockImplementation(() => now() + seconds * 1000);
}

const tokensOf = ({ installation }) => [...github.app.tokens.values()].filter((t) => t.installation === installation);

async function installed(app = newApp()) {
  const repository = github.createRepository(`owner-${github.nextId()}/shop`, { "a.go": "package a\n" });
  const installation = await app.installation(repository.installation.id, caller);
  const run = { owner: repository.owner, repo: "shop", name: "typemend", head_sha: repository.tip() };
  const createRun = (request = {}) => installation.octokit.checks.create({ ...run, request });
  const statuses = () =>
    github.requests.filter(({ request }) => request.includes(repository.fullName)).map(({ status }) => status);
  return { repository, installation, createRun, statuses };
}

test.each<Fault["reply"]>([BAD_GATEWAY, "drop"])("sends a request again after %j", async (reply) => {
  const { createRun, statuses } = await installed();
  github.faults.add({ request: CREATE, reply });
  await createRun();
  expect(statuses()).toEqual([reply === "drop" ? 0 : 502, 201]);
});

test("does not resend a write that may have happened, when told so", async () => {
  const { createRun, repository } = await installed();
  github.faults.add({ request: CREATE, reply: BAD_GATEWAY, performed: true });
  await expect(createRun({ retries: 0 })).rejects.toMatchObject({ status: 502 });
  expect(repository.checkRuns).toHaveLength(1);
});

test("does not resend what GitHub forbids", async () => {
  const { createRun, statuses } = await installed();
  github.faults.add({ request: CREATE, reply: { status: 403, body: { message: "Resource not accessible" } } });
  await expect(createRun()).rejects.toMatchObject({ status: 403 });
  expect(statuses()).toEqual([403]);
});

test.each([
  ["primary", () => primaryRateLimit(1)],
  ["secondary", () => secondaryRateLimit(1, 429)],
])("sits out a short %s rate limit, even for a write", async (_, limit) => {
  const { createRun, repository } = await installed();
  const startedAt = Date.now();
  github.faults.add({ request: CREATE, reply: limit() });
  await createRun({ retries: 0 });
  expect(Date.now() - startedAt).toBeGreaterThanOrEqual(1000);
  expect(repository.checkRuns).toHaveLength(1);
});

test.each([
  ["primary", () => primaryRateLimit(3000)],
  ["secondary", () => secondaryRateLimit(60)],
  ["unstated", () => ({ status: 403, body: { message: "You have exceeded a secondary rate limit." } })],
])("sends nothing during a long %s rate limit, for that installation alone", async (_, limit) => {
  const app = newApp();
  const [limited, other] = [await installed(app), await installed(app)];
  github.faults.add({ request: CREATE, reply: limit() });
  await expect(limited.createRun()).rejects.toThrow(RateLimited);

  const nextJob = await app.installation(limited.repository.installation.id, caller);
  await expect(nextJob.octokit.repos.get({ owner: limited.repository.owner, repo: "shop" })).rejects.toThrow(
    RateLimited,
  );
  await other.createRun();
  expect([limited.statuses(), other.statuses()]).toEqual([[403], [201]]);
});

test("replaces an expired token", async () => {
  const { createRun, statuses } = await installed();
  letPass(60);
  github.app.expireTokens();
  await createRun({ retries: 0 });
  expect(statuses()).toEqual([401, 201]);
});

test("tells a removed installation from other failures", async () => {
  const { createRun, repository } = await installed();
  letPass(60);
  await github.uninstall(repository.installation);
  await expect(createRun()).rejects.toThrow(InstallationGone);
});

test("makes a token for private modules that can only read contents", async () => {
  const { installation } = await installed();
  expect(github.app.tokens.get(await installation.readOnlyToken())?.permissions).toEqual({ contents: "read" });
});

test("a token that is refused in its first seconds is sent again, and not replaced", async () => {
  github.app.tokenLagMs = 1200;
  const { createRun, installation, repository, statuses } = await installed();
  await installation.token({ wasRefused: true });
  const [narrowed] = await Promise.all([installation.readOnlyToken(), createRun({ retries: 0 })]);
  expect([statuses()[0], statuses().at(-1)]).toEqual([401, 201]);
  // Git gets only one try with it.
  expect(github.app.identify(`token ${narrowed}`).permissions).toEqual({ contents: "read" });
  expect(tokensOf(repository)).toHaveLength(2);
});

test("a token serves later jobs, until it nears its end or the installation changes", async () => {
  const app = newApp();
  const { repository } = await installed(app);
  const nextJob = () => app.installation(repository.installation.id, caller);
  await Promise.all([nextJob(), nextJob()]);
  expect(tokensOf(repository)).toHaveLength(1);

  repository.installation.permissions = { ...repository.installation.permissions, contents: "write" };
  const job = await nextJob();
  expect(job.permissions.contents).toBe("write");
  expect(github.app.tokens.get(await job.token({ wasRefused: false })).permissions.contents).toBe("write");

  letPass(58 * 60);
  await job.token({ wasRefused: false });
  expect(tokensOf(repository)).toHaveLength(3);

  repository.installation.isSuspended = true;
  await expect(nextJob()).rejects.toThrow(InstallationGone);
});

test.each(["RATE_LIMIT", "RATE_LIMITED"])("knows GraphQL's %s for a rate limit", async (type) => {
  const { installation } = await installed();
  const reply = graphqlError(type, "API rate limit exceeded", primaryRateLimit(3000).headers);
  github.faults.add({ request: /graphql/, reply });
  await expect(installation.octokit.graphql("{ viewer { login } }")).rejects.toThrow(RateLimited);
});

test("sends a GraphQL query again that timed out", async () => {
  const { installation } = await installed();
  github.faults.add({ request: /graphql/, reply: graphqlError(undefined, "Something went wrong while executing") });
  expect(await installation.octokit.graphql("{ viewer { login } }")).toEqual({ viewer: { login: "typemend[bot]" } });
});
