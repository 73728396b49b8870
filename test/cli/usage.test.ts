import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { inScratch, writeFiles } from "../support/scratch.ts";
import { typemend } from "./run-cli.ts";

test("version and --help succeed", async () => {
  const { version } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  expect(await typemend("version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(await typemend("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/review.*explain.*serve.*worker/s),
  });
});

test.each([
  ["reveiw", "The nearest is `review`"],
  ["init", "needs no set-up"],
  ["fix --pr a/b#1", "cannot be used with"],
  ["review fix", "`fix` is not a command, a folder"],
  ["-fixx", "The nearest is `--fix`"],
  ["--platform linux/x86_64", "The nearest is `linux/"],
  ["--config none.yml", "There is no settings file `none.yml`"],
  ["review --format xml", "Allowed choices are text, json, sarif, github"],
  ["review --all --base main", "cannot be used with"],
  ["review --unsafe", "'--unsafe' needs option '--fix'"],
  ["review --post", "'--post' needs option '--pr'"],
  ["review --pr a/b#1 --fix", "cannot be used with"],
  ["review ./src/clu/...", "The nearest is `./src/cli`"],
  ["review src/cli.ts", "Give its folder, `src`"],
  ["explain compile-eror", "The nearest is `compile-error`"],
  ["action", "runs only as the GitHub Action"],
])("`typemend %s` is wrong usage", async (line, message) => {
  expect(await typemend(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a crash does not exit with the status that means findings", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "crash.cjs": 'process.stdout.write = () => setImmediate(() => { throw new Error("a bug"); });' });
    expect(await typemend("--version", dir, { NODE_OPTIONS: "--require ./crash.cjs" })).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/^typemend: Stopped by an unexpected error.*a bug/s),
    });
  }));

test("the manual names every option of `review`", async () => {
  const options = (await typemend("review --help")).stdout.match(/(?<=^ {2}(?:-\w, )?)--(?!help)[\w-]+/gm);
  const manual = fs.readFileSync("docs/cli.md", "utf8");
  expect(options).toContain("--fix");
  expect(options.filter((option) => !manual.includes(`| \`${option}`))).toEqual([]);
});

test("`--help` lists the options of `review`, and another command's help does not", async () => {
  const optionsIn = async (line) => (await typemend(line)).stdout.match(/(?<=^ {2})-\S+/gm).sort();
  expect(await optionsIn("--help")).toEqual([...(await optionsIn("review --help")), "-V,"].sort());
  expect(await optionsIn("explain --help")).toEqual(["-h,"]);
});
