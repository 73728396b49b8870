import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { findBase } from "../../src/cli/find-base.ts";
import { locate } from "../../src/cli/locate.ts";
import { commitFiles, gitIn, inScratch, writeFiles } from "../support/scratch.ts";

const baseIn = async (dir, base) => findBase(await locate([dir]), { base });

/** An origin whose default branch is `develop`, with a `feature` that forked from it before it moved on. */
function withOrigin(work) {
  return inScratch((dir) => {
    const origin = path.join(dir, "origin");
    fs.mkdirSync(origin);
    commitFiles(origin, { "a/file": "1" });
    gitIn(origin, "checkout", "-qb", "develop");
    const fork = commitFiles(origin, { "a/file": "2" });
    gitIn(origin, "checkout", "-qb", "feature");
    commitFiles(origin, { "a/file": "3" });
    gitIn(origin, "checkout", "-q", "develop");
    commitFiles(origin, { other: "4" });
    const clone = (...options) => {
      gitIn(dir, "clone", "-q", "--branch=feature", ...options, `file://${origin}`, "clone");
      return path.join(dir, "clone");
    };
    return work({ clone, fork });
  });
}

test("the base is the merge base with the remote's default branch, from a subfolder and a worktree too", () =>
  withOrigin(async ({ clone, fork }) => {
    const root = clone();
    gitIn(root, "worktree", "add", "-q", "--detach", "../tree");
    for (const dir of [root, `${root}/a`, `${root}/../tree/a`]) {
      expect(await baseIn(dir)).toEqual({ ref: "origin/develop", commit: fork });
    }
  }));

test("without a remote, a usual branch is the default", () =>
  inScratch(async (dir) => {
    const commit = commitFiles(dir, {});
    gitIn(dir, "branch", "-m", "master");
    expect(await baseIn(dir)).toEqual({ ref: "master", commit });
    gitIn(dir, "branch", "-m", "unusual");
    expect(await baseIn(dir)).toMatchObject({ ref: "HEAD", commit, isOnlyBranch: true });
    gitIn(dir, "checkout", "-qb", "feature");
    commitFiles(dir, {});
    expect(await baseIn(dir)).toEqual({ ref: "unusual", commit, note: expect.stringContaining("only other branch") });
    gitIn(dir, "branch", "third");
    await expect(baseIn(dir)).rejects.toThrow(/`third`, `unusual`.*Name the base with `--base REF`/s);
    gitIn(dir, "config", "init.defaultBranch", "unusual");
    expect(await baseIn(dir)).toEqual({ ref: "unusual", commit });
  }));

test("the remote may have any name, and need not say which branch is its default", () =>
  withOrigin(async ({ clone, fork }) => {
    const root = clone("--origin=work");
    expect(await baseIn(root)).toEqual({ ref: "work/develop", commit: fork });
    gitIn(root, "remote", "set-head", "work", "--delete");
    gitIn(root, "branch", "-rd", "work/main");
    expect(await baseIn(root)).toMatchObject({ ref: "work/develop", commit: fork });
  }));

test("a shallow clone of one branch is not taken for a repository with no other", () =>
  withOrigin(({ clone }) => expect(baseIn(clone("--depth=1"))).rejects.toThrow("This clone is shallow")));

test.each([
  ["nope", "Git knows no branch, tag or commit `nope`"],
  ["--all", "Git knows no branch, tag or commit `--all`"],
  ["develop", "Use `--base origin/develop`"],
])("the unknown ref %s gets a remedy", (ref, message) =>
  withOrigin(({ clone }) => expect(baseIn(clone(), ref)).rejects.toThrow(message)),
);

test.each([[[]], [["--no-single-branch"]]])("the command offered for a shallow clone %j gives it a base", (options) =>
  withOrigin(async ({ clone, fork }) => {
    const root = clone("--depth=1", ...options);
    const { message } = await baseIn(root, "origin/develop").catch((error) => error);
    const [, command] = /shallow: run `git (.*?)`/.exec(message);
    gitIn(root, ...command.replaceAll("'", "").split(" "), "--quiet");
    expect((await baseIn(root, "origin/develop")).commit).toBe(fork);
  }),
);

test("a folder outside git, one with no commit and one that git ignores have no base, and say why", () =>
  inScratch(async (dir) => {
    expect(await baseIn(dir)).toEqual({ note: expect.stringContaining("not in a git repository") });
    await expect(baseIn(dir, "main")).rejects.toThrow(/not in a git repository.*`--all`/s);
    gitIn(dir, "init", "-q");
    expect(await baseIn(dir)).toEqual({ note: expect.stringContaining("no commit yet") });
    commitFiles(dir, { ".gitignore": "tmp/", "tmp/go.mod": "" });
    expect(await baseIn(`${dir}/tmp`)).toEqual({ note: expect.stringContaining("Git ignores") });
  }));

test("outside git, the root is the folder around all that is named", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "m/go.mod": "", "m/a/b/b.go": "", "m/c/c.go": "" });
    expect(await locate([`${dir}/m/a/...`])).toMatchObject({ root: `${dir}/m/a`, selection: undefined });
    expect(await locate([`${dir}/m/a/.../b`, `${dir}/m/c/c.go`])).toMatchObject({
      root: `${dir}/m`,
      selection: { folders: ["a/.../b"], files: ["c/c.go"] },
    });
    commitFiles(`${dir}/m/a`, {});
    await expect(locate([`${dir}/m/a`, `${dir}/m/c`])).rejects.toThrow("one repository at a time");
  }));
