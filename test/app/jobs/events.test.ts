import { expect, test } from "@jest/globals";
import { mismatches, useWorld } from "./world.ts";

const world = useWorld();
const READING_THE_DIFF = /^GET .*\/files$/;

test("of quick pushes the newest wins, and the older check run is cancelled", async () => {
  const repository = world.repository();
  const held = world.github.faults.hold(READING_THE_DIFF);
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") });
  const release = await held;
  await pull.push({ "a.go": mismatches("B") });
  const last = await pull.push({ "a.go": `\n${mismatches("C")}` });
  release();
  await world.app.handled(last);
  expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["cancelled", "failure"]);
  expect(pull.comments).toMatchObject([{ commit: pull.head, line: 5 }]);
});

test("a late delivery for an older commit costs the newest neither its review nor its check run", async () => {
  const repository = world.repository();
  const pull = await repository.openPullRequest({ "README.md": "Hello\n" });
  const opened = world.github.webhooks.deliveries.at(-1);
  await pull.checked();
  const held = world.github.faults.hold(READING_THE_DIFF);
  await pull.push({ "a.go": mismatches("A") });
  const release = await held;
  const late = await world.github.webhooks.redeliver(opened);
  release();
  await world.app.handled(late);
  expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["success", "failure"]);
  expect(pull.reviews).toHaveLength(1);
});

test("a push is reviewed though the API still shows the head before it", async () => {
  const pull = await world.repository().openPullRequest({ "README.md": "One\n" });
  await pull.checked();
  world.github.faults.add({ request: /^GET .*\/pulls\/1$/, reply: { body: pull.json() } });
  await world.app.handled(pull.push({ "README.md": "Two\n" }));
  expect(pull.repository.runsOn(pull.head)).toMatchObject([{ conclusion: "success" }]);
});

test("closing cancels the work, and reopening does it", async () => {
  const held = world.github.faults.hold(READING_THE_DIFF);
  const pull = await world.repository().openPullRequest({ "a.go": mismatches("A") });
  const release = await held;
  const closing = await pull.close();
  release();
  await world.app.handled(closing);
  expect(await pull.checked()).toMatchObject({ conclusion: "cancelled" });
  expect(pull.reviews).toEqual([]);

  await pull.reopen();
  expect(await pull.checked(2)).toMatchObject({ conclusion: "failure" });
  expect(pull.reviews).toHaveLength(1);
});

test("a draft gets its check run at once, and its comments when it is ready", async () => {
  const repository = world.repository();
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") }, { draft: true });
  expect((await pull.checked()).output.summary).toContain("This is a draft");
  expect(pull.reviews).toEqual([]);

  await world.app.handled(pull.markReady());
  expect(pull.suggestions).toHaveLength(1);
  expect(repository.checkRuns).toMatchObject([{ conclusion: "failure", annotations: [{ path: "a.go" }] }]);
  expect(repository.checkRuns[0].output.summary).not.toContain("draft");
});

test("a draft gets comments if the settings ask", async () => {
  const repository = world.repository({ ".github/typemend.yml": "drafts: true\n" });
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") }, { draft: true });
  await pull.checked();
  expect(pull.suggestions).toHaveLength(1);
});

test("another base means another check run and other blame, and another title means nothing", async () => {
  const repository = world.repository();
  repository.commit({ "a.go": mismatches("A") }, "feature");
  const pull = await repository.openPullRequest({ "b.go": "package m\n" }, { base: "feature" });
  expect(await pull.checked()).toMatchObject({ conclusion: "neutral" });
  expect(pull.reviews).toEqual([]);

  const { guid } = await pull.announce("edited", { changes: { title: { from: "Draft" } } });
  await pull.changeBase("main");
  expect(await pull.checked(2)).toMatchObject({ conclusion: "failure" });
  expect(pull.comments).toMatchObject([{ path: "a.go" }]);
  expect(world.app.logged("Job queued", { delivery: guid })).toEqual([]);
});

test("the merge queue fails what only the merge breaks, re-runs it, and cancels a group that has left", async () => {
  const repository = world.repository();
  const pull = await repository.openPullRequest({ "use.go": "package m\n\nvar n int = Zero()\n" });
  expect(await pull.checked()).toMatchObject({ conclusion: "success" });
  repository.commit({ "zero.go": "package m\n\nfunc Zero() int32 { return 0 }\n" });
  const group = await repository.enqueue(pull);
  const run = await repository.checked(group.sha);
  expect(run).toMatchObject({ conclusion: "failure", annotations: [{ path: "use.go" }] });

  const held = world.github.faults.hold(/^GET .*\/contents\//);
  await repository.rerunCheck(run);
  const release = await held;
  const leaving = await group.destroy();
  release();
  await world.app.handled(leaving);
  expect(await repository.checked(group.sha, 2)).toMatchObject({ conclusion: "cancelled" });
  expect(pull.reviews).toEqual([]);
});
