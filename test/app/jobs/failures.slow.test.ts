// GitHub fails, or the App dies, and still nothing is lost or said twice.
import { expect, test } from "@jest/globals";
import { BAD_GATEWAY } from "../../local-github/faults.ts";
import { startApp } from "../../support/app-process.ts";
import { mismatches, useWorld } from "./world.ts";

const world = useWorld();
const CREATE_REVIEW = /^POST .*\/reviews$/;
const UPDATE_RUN = /^PATCH .*\/check-runs\//;

test.each([
  ["a 502 after each write was made", { reply: BAD_GATEWAY, performed: true }],
  ["a connection lost before each write was made", { reply: "drop" }],
] as const)("%s gives one check run, one review and each annotation once", async (_, fault) => {
  for (const request of [/^POST .*\/check-runs$/, CREATE_REVIEW, UPDATE_RUN])
    world.github.faults.add({ request, ...fault });
  const repository = world.repository();
  const pull = await repository.openPullRequest({ "a.go": mismatches("A", "B") });
  await pull.checked();
  expect(repository.checkRuns).toMatchObject([
    { conclusion: "failure", annotations: [{ start_line: 4 }, { start_line: 8 }] },
  ]);
  expect(pull.reviews).toHaveLength(1);
  expect(pull.comments).toHaveLength(2);
});

test("after a 422, what GitHub accepts keeps its suggestion, and the rest is told once in the review's body", async () => {
  const repository = world.repository();
  const held = world.github.faults.hold(CREATE_REVIEW);
  const pull = await repository.openPullRequest({ "a.go": mismatches("A"), "b.go": mismatches("B") });
  pull.refusedPaths.add("b.go");
  pull.addReview({ author: "typemend[bot]", body: "", state: "PENDING" });
  (await held)();
  await repository.rerunCheck(await pull.checked());
  await pull.checked(2);
  expect(pull.suggestions).toMatchObject([{ path: "a.go" }]);
  const bodies = pull.reviews.map(({ body }) => body).filter(Boolean);
  expect(bodies).toEqual([expect.stringMatching(/b\.go#L4\)[^]*```diff[^]*\+\treturn int64\(n\)/)]);
});

test("when GitHub takes no review at all, the check run has the findings and says why", async () => {
  const reply = { status: 403, body: { message: "Issue is locked" } };
  world.github.faults.add({ request: CREATE_REVIEW, reply });
  const pull = await world.repository().openPullRequest({ "a.go": mismatches("A") });
  const { conclusion, annotations, output } = await pull.checked();
  expect([conclusion, annotations.length]).toEqual(["failure", 1]);
  expect(output.summary).toMatch(/GitHub refused the review.*Issue is locked/);
});

test("a request that GitHub refuses for good fails the check with the cause", async () => {
  world.github.faults.add({
    request: /^GET .*\/compare\//,
    reply: { status: 403, body: { message: "Not accessible" } },
  });
  const pull = await world.repository().openPullRequest({ "a.go": mismatches("A") });
  expect(await pull.checked()).toMatchObject({
    conclusion: "failure",
    output: { summary: expect.stringMatching(/Not accessible.*permissions/) },
  });
});

test("after a kill, the open check run is taken over, and one whose commit was replaced is cancelled", async () => {
  const { faults, webhooks } = world.github;
  const repository = world.repository();
  // The second update is the conclusion: by then the review and the annotations are out.
  const annotating = faults.hold(UPDATE_RUN);
  const resumed = await repository.openPullRequest({ "a.go": mismatches("A") });
  const annotate = await annotating;
  const concluding = faults.hold(UPDATE_RUN);
  annotate();
  await concluding;
  const starting = faults.hold(/^GET .*\/compare\//);
  const replaced = await repository.openPullRequest({ "README.md": "One\n" });
  await starting;
  await world.app.stop("SIGKILL");
  webhooks.url = undefined;
  const missed = await replaced.push({ "README.md": "Two\n" });

  world.app = await startApp(world.github);
  await webhooks.redeliver(missed);
  await world.github.until(() => repository.checkRuns.filter(({ conclusion }) => conclusion).length === 3);
  expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["failure", "cancelled", "success"]);
  expect(repository.checkRuns[0].annotations).toHaveLength(1);
  expect(resumed.reviews).toHaveLength(1);
});
