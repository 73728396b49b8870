// What the App remembers over a pull request's life, with GitHub as its only record.
import { expect, test } from "@jest/globals";
import { mismatches, useWorld } from "./world.ts";

const world = useWorld();

test("a redelivery, both re-runs and a push that shifts lines repeat nothing, on a fork too", async () => {
  const repository = world.repository();
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") }, { fork: true });
  const { webhooks } = world.github;
  const run = await pull.checked();
  await world.app.handled(webhooks.redeliver(webhooks.deliveries.at(-1)));
  expect(repository.checkRuns).toHaveLength(1);

  const rerun = await repository.rerunCheck(run);
  await pull.checked(2);
  await repository.rerunSuite(pull.head);
  await pull.checked(3);
  await world.app.handled(webhooks.redeliver(rerun));
  await pull.push({ "a.go": `// Moved down.\n${mismatches("A")}` });
  await pull.checked();

  expect(repository.checkRuns.map(({ annotations }) => annotations.length)).toEqual([1, 1, 1, 1]);
  expect(pull.reviews).toHaveLength(1);
  expect(pull.suggestions).toMatchObject([{ line: 5 }]);
});

test.each([
  ["resolved where the App may", true, "typemend[bot]"],
  ["only marked where it may not", false, undefined],
])("the thread of a finding that is gone is %s", async (_, canWrite, resolvedBy) => {
  const pull = await world.repository({}, { canWrite }).openPullRequest({ "a.go": mismatches("A", "B") });
  await pull.checked();
  await pull.push({ "a.go": mismatches("A", "B").replace("int32", "int64") });
  await pull.checked();
  expect(pull.comments[0].body).toMatch(/^✅ \*\*Fixed/);
  expect(pull.comments[0].resolvedBy).toBe(resolvedBy);
  expect(pull.suggestions).toMatchObject([{ line: 8 }]);
  expect(pull.reviews).toHaveLength(1);
});

test("an outdated suggestion is offered again, unless a person has resolved its thread", async () => {
  const pull = await world.repository().openPullRequest({ "a.go": mismatches("A", "B") });
  await pull.checked();
  const [outdated, dismissed] = pull.comments;
  const { body } = Object.assign(dismissed, { resolvedBy: "maintainer" });
  await pull.push({ "a.go": mismatches("A", "B").replaceAll("return n", "return n // Later.") });
  expect((await pull.checked()).annotations).toHaveLength(2);

  expect(pull.suggestions).toMatchObject([{ line: 4, body: expect.stringContaining("return int64(n) // Later.") }]);
  expect(outdated.body).toMatch(/^\*\*Replaced/);
  expect(dismissed).toMatchObject({ body, resolvedBy: "maintainer" });
});

test("one of two identical mistakes keeps its suggestion when the other is fixed and their function renamed", async () => {
  const twins = "package m\n\nfunc Twice(n int32) (sum int64) {\n\tsum += n\n\tsum += n\n\treturn\n}\n";
  const pull = await world.repository().openPullRequest({ "a.go": twins });
  await pull.checked();
  const [first, second] = pull.suggestions;
  await pull.commitSuggestions([first]);
  await pull.checked();
  expect(first.body).toMatch(/^✅/);
  expect(pull.suggestions).toEqual([second]);

  await pull.push({ "a.go": pull.read("a.go").replace("Twice", "Double") });
  await pull.checked();
  expect(pull.suggestions).toEqual([second]);
  expect(pull.reviews).toHaveLength(1);
});

test("our marker in someone else's comment or review counts for nothing", async () => {
  const repository = world.repository();
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") });
  const run = await pull.checked();
  const { body } = Object.assign(pull.comments[0], { author: "typemend", resolvedBy: "typemend" });
  const [, id] = /"findings":\["(\w+)"/.exec(body);
  pull.addReview({ author: "other[bot]", body: `<!-- typemend {"v":1,"review":"x","refused":["${id}"]} -->` });
  await repository.rerunCheck(run);
  await pull.checked(2);
  expect(pull.suggestions).toMatchObject([{ author: "typemend[bot]" }]);
});
