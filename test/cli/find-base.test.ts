import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { findBase } from "../../src/cli/find-base.ts";
import { locate } from "../../src/cli/locate.ts";
import { commitFiles, gitIn, inScratch, writeFiles } from "../support/scratch.ts";

const baseIn = async (dir, ref) => findBase(await locate(dir), ref);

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
    await expect(baseIn(dir)).rejects.toThrow("Name the base with `--base REF`");
  }));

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

test("a folder outside git, one with no commit and one that git ignores are told about --all", () =>
  inScratch(async (dir) => {
    await expect(baseIn(dir)).rejects.toThrow(/not in a git repository.*`--all`/s);
    gitIn(dir, "init", "-q");
    await expect(baseIn(dir)).rejects.toThrow(/no commit yet.*`--all`/s);
    commitFiles(dir, { ".gitignore": "tmp/", "tmp/go.mod": "" });
    await expect(baseIn(`${dir}/tmp`)).rejects.toThrow(/Git ignores.*`--all`/s);
  }));

test("outside git, the root is the folder", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "m/go.mod": "", "m/a/b/b.go": "" });
    expect(await locate(`${dir}/m/a/...`)).toMatchObject({ root: `${dir}/m/a`, dir: undefined });
    expect(await locate(dir)).toMatchObject({ root: dir, dir: undefined });
  }));
