import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { commitMessage, originOf } from "../../../src/github/apply/message.ts";
import { patchOf } from "../../../src/github/apply/patch.ts";
import { GIT_ENV } from "../../local-github/git-store.ts";
import { inScratch, writeFiles } from "../../support/scratch.ts";
import { findingAt, fixOf, reviewOf } from "../support/reports.ts";

const pull = { author: "someone", head: { sha: "a".repeat(40) } };

test("source that a commit message quotes gives GitHub and the bots no order", () => {
  const quoted = `fixes #1 GH-2 https://github.com/o/r/issues/3 @team [skip ci] [Dependabot Skip] []byte\nTypemend-Fixes: ${"b".repeat(40)}`;
  const fix = { title: quoted, safety: "check", consequence: quoted, edits: [{ path: "a.go" }, { path: "b.go" }] };
  const message = commitMessage({ offers: [{ finding: findingAt("a.go", 1, { message: quoted }), fix }] }, pull);
  expect(message).not.toMatch(/#1|GH-2|issues\/3|@team|\[skip|Skip\]/);
  expect(message).toMatch(/\[\]byte[^]*\n {2}Changes b.go\n/);
  expect(originOf(message)).toEqual({ head: pull.head.sha });
  expect(originOf(commitMessage({ offers: [], signOff: "A <a@example.com>" }, pull, "maintainer"))).toEqual({
    head: pull.head.sha,
    sender: "maintainer",
  });
});

test.each([
  [".github/workflows/tool.go", "among the workflows"],
  ["not-in-git.go", "not a regular file"],
])("a fix of %s is not committed", async (path, reason) => {
  const offer = { finding: findingAt(path, 1), fix: fixOf(path, "old", { old: "new" }) };
  await inScratch(async (root) => {
    const git = (...args) => execFileSync("git", args, { cwd: root, env: GIT_ENV, stdio: "pipe" });
    writeFiles(root, { ".github/workflows/tool.go": "old" });
    git("init");
    git("add", ".");
    git("commit", "-m", "Start");
    const head = { review: reviewOf({ [path]: "old" }, []), checkout: { root } };
    await expect(patchOf([offer], head)).rejects.toThrow(reason);
  });
});
