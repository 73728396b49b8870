import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { askGit, git, GitFailure } from "../../src/runner/git.ts";
import { GIT_ENV } from "../local-github/git-store.ts";
import { folderWith } from "./support.ts";

function repository() {
  const cwd = folderWith({ "a.go": "package a\n", ".gitattributes": "*.go filter=tidy diff=pretty\n" });
  const plainGit = (...args: string[]) => execFileSync("git", args, { cwd, env: GIT_ENV, stdio: "pipe" });
  plainGit("init");
  plainGit("add", ".");
  plainGit("commit", "-m", "First");
  fs.writeFileSync(path.join(cwd, "a.go"), "package b\n");
  return { cwd, plainGit };
}

test.each(["filter.tidy.clean", "diff.pretty.textconv", "diff.pretty.command", "diff.external", "core.fsmonitor"])(
  "does not start the program that the repository names in %s",
  async (setting) => {
    const { cwd, plainGit } = repository();
    const program = path.join(folderWith({ run: '#!/bin/sh\ntouch "$0.ran"\n' }), "run");
    plainGit("config", setting, program);

    expect(String(await git(["diff", "HEAD"], { cwd }))).toContain("+package b");
    expect(fs.existsSync(`${program}.ran`)).toBe(false);

    plainGit("diff", "HEAD");
    expect(fs.existsSync(`${program}.ran`)).toBe(true);
  },
);

test("runs no hook", async () => {
  const { cwd } = repository();
  fs.mkdirSync(path.join(cwd, ".git/hooks"), { recursive: true });
  fs.writeFileSync(path.join(cwd, ".git/hooks/post-checkout"), "#!/bin/sh\ntouch ran\n", { mode: 0o755 });
  await git(["checkout", "--detach"], { cwd });
  expect(fs.existsSync(path.join(cwd, "ran"))).toBe(false);
});

test("passes bytes in and out unchanged", async () => {
  const { cwd } = repository();
  const input = Buffer.from([0xff, 0x00, 0x0d, 0x0a]);
  const id = await askGit(["hash-object", "-w", "--stdin"], { cwd, input });
  expect(await git(["cat-file", "blob", id!], { cwd })).toEqual(input);
});

test("reports a refusal in git's words, or as no answer", async () => {
  const { cwd } = repository();
  const refusal = git(["cat-file", "blob", "HEAD:missing.go"], { cwd });
  await expect(refusal).rejects.toThrow(GitFailure);
  await expect(refusal).rejects.toThrow("missing.go");
  expect(await askGit(["rev-parse", "--verify", "nowhere"], { cwd })).toBeUndefined();
});
