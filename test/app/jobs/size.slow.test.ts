import { expect, test } from "@jest/globals";
import { mismatches, useWorld } from "./world.ts";

const world = useWorld();

function refusals() {
  return world.github.requests.filter(({ status }) => status === 422);
}

test("120 errors give 25 comments and 120 annotations, and the next 25 only once those are fixed", async () => {
  const repository = world.repository();
  const names = Array.from({ length: 120 }, (_, index) => `F${index}`);
  const pull = await repository.openPullRequest({ "a.go": mismatches(...names) });
  const run = await pull.checked();
  expect(run.annotations).toHaveLength(120);
  expect(run.output.summary).toContain("95 more findings were left out");
  await repository.rerunCheck(run);
  await pull.checked(2);
  expect(pull.comments).toHaveLength(25);

  await pull.commitSuggestions();
  expect((await pull.checked()).annotations).toHaveLength(95);
  expect(pull.suggestions).toHaveLength(25);
  expect(refusals()).toEqual([]);
});

test("a file past the 3,000 that GitHub lists, and one with no patch, are told in the review's body", async () => {
  const filler = Array.from({ length: 2999 }, (_, index) => [`filler/${index}.txt`, `${index}\n`]);
  const pull = await world.repository().openPullRequest({
    ...Object.fromEntries(filler),
    "a.go": mismatches("Listed"),
    "big.go": mismatches("Big") + "\n".repeat(20_001),
    "z.go": mismatches("Unlisted"),
  });
  expect((await pull.checked()).annotations).toHaveLength(3);
  expect(pull.suggestions).toMatchObject([{ path: "a.go" }]);
  expect(pull.reviews).toMatchObject([{ body: expect.stringMatching(/big\.go#L4\)[^]*z\.go#L4\)/) }]);

  await pull.push({ "filler/0.txt": "changed\n" });
  await pull.checked();
  expect(pull.reviews).toHaveLength(1);
  expect(refusals()).toEqual([]);
});
