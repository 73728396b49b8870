// What version 0.1.0 left behind. `posted.json` is its review, recorded from that build: never write it anew.
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { jobSchema } from "../../../src/app/job.ts";
import { useWorld } from "../jobs/world.ts";
import { BASE, CHANGE } from "./change.ts";

const POSTED = JSON.parse(fs.readFileSync(new URL("posted.json", import.meta.url), "utf8"));
const world = useWorld();

test("findings that have moved to rules of their own keep their threads", async () => {
  const held = world.github.faults.hold(/^GET .*\/pulls\/1$/);
  const pull = await world.repository(BASE).openPullRequest(CHANGE);
  pull.addReview({ author: world.github.app.login, body: POSTED.body }, POSTED.comments);
  const on = (line) => pull.comments.find((comment) => comment.path === "other/other.go" && comment.line === line);
  on(10).resolvedBy = "maintainer";
  const untouched = [6, 10, 14].map((line) => on(line).body);
  (await held)();

  const { annotations } = await pull.checked();
  expect(annotations.filter(({ title }) => title === "compile-error")).toEqual([]);
  expect([pull.reviews.length, pull.comments.length]).toEqual([1, POSTED.comments.length]);
  expect([6, 10, 14].map((line) => on(line).body)).toEqual(untouched);
  expect(pull.comments.find(({ path }) => path === "store/store.go").body).toMatch(/```diff[^]*func Dial/);
  expect(on(18).body).toContain("```suggestion\n\treturn len(items)\n");

  await pull.commitSuggestions();
  await pull.checked();
  expect(pull.comments.filter(({ body }) => body.includes("**Fixed**"))).toEqual([on(14), on(18)]);
  expect(pull.reviews).toHaveLength(1);
});

test.each([
  { kind: "review", pull: 1, previousHeadSha: "b".repeat(40), rerun: true, closed: false },
  { kind: "merge-group", headRef: "refs/heads/gh-readonly-queue/main/pr-1", baseSha: "b".repeat(40) },
  { kind: "apply", pull: 1, checkRunId: 9, sender: "maintainer" },
])("a queued job of the kind $kind is read whole", (task) => {
  const repository = { id: 3, owner: "acme", name: "shop" };
  const job = { version: 1, installationId: 2, repository, headSha: "a".repeat(40), delivery: "d", ...task };
  expect(jobSchema.parse(job)).toEqual(job);
});
