import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { applyFixes } from "../../../src/cli/fix/apply-fixes.ts";
import { SourceText } from "../../../src/syntax/source-text.ts";
import { inScratch, writeFiles } from "../../support/scratch.ts";

/** A review that read "old" in every file, with a finding for each fix, which writes "new" in each of its files. */
function reviewWith(fixes, compiles = () => true) {
  const findings = fixes.map(([safety, ...paths]) => ({
    path: paths[0],
    fixes: [{ safety, edits: paths.map((path) => ({ path, start: 0, end: 3, text: "new" })) }],
  }));
  return {
    report: { findings },
    source: (path) => new SourceText(path, Buffer.from("old")),
    compilesWith: async (edits) => compiles(edits.map(({ path }) => path)),
  };
}

const read = (dir, ...names) => names.map((name) => fs.readFileSync(`${dir}/${name}`, "utf8"));

test("a safe fix that leans on one that is left out is left out too", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { a: "old", b: "old", c: "old" });
    const review = reviewWith(
      [
        ["check", "a"],
        ["safe", "b"],
        ["safe", "c"],
      ],
      (paths) => !paths.includes("b") || paths.includes("a"),
    );
    expect(await applyFixes(review, dir, false)).toMatchObject({
      fixed: [{ path: "c" }],
      leftOut: [{ path: "b", reason: expect.stringContaining("only together with") }],
    });
    expect(read(dir, "a", "b", "c")).toEqual(["old", "old", "new"]);
  }));

test("no part of a fix is applied if a link takes one of its files out of the tree", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "repo/a": "old", "repo/real": "old", "repo-2/b": "old" });
    fs.symlinkSync("../repo-2/b", `${dir}/repo/file`);
    fs.symlinkSync("../repo-2", `${dir}/repo/folder`);
    fs.symlinkSync("real", `${dir}/repo/inside`);
    const review = reviewWith([
      ["safe", "a", "file"],
      ["safe", "folder/b"],
      ["safe", "../repo-2/b"],
      ["safe", "inside"],
    ]);
    await applyFixes(review, `${dir}/repo`, true);
    expect(read(dir, "repo/a", "repo-2/b", "repo/real")).toEqual(["old", "old", "new"]);
    expect(fs.lstatSync(`${dir}/repo/inside`).isSymbolicLink()).toBe(true);
  }));

test.each([
  ["edited", "mine"],
  ["removed", null],
])("nothing is written if a file was %s during the review", (_, content) =>
  inScratch(async (dir) => {
    writeFiles(dir, { a: "old", b: content });
    await expect(applyFixes(reviewWith([["safe", "a", "b"]]), dir, false)).rejects.toThrow(
      "`b` changed during the review",
    );
    expect(fs.readdirSync(dir).flatMap((name) => read(dir, name))).toEqual(content ? ["old", content] : ["old"]);
  }),
);

test("a write that fails takes back the ones before it", () =>
  inScratch(async (dir) => {
    // The temporary file beside it would have a name too long for any file system.
    const longest = "z".repeat(255);
    writeFiles(dir, { a: "old", [longest]: "old" });
    await expect(applyFixes(reviewWith([["safe", "a", longest]]), dir, false)).rejects.toThrow("Cannot write");
    expect(read(dir, ...fs.readdirSync(dir))).toEqual(["old", "old"]);
  }));
