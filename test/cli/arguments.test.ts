import { expect, test } from "@jest/globals";
import { Command } from "commander";
import { readCommandLine } from "../../src/cli/arguments.ts";
import { parseDuration, parsePlatforms, parseTags } from "../../src/cli/options.ts";

const program = new Command();
program.command("review").alias("run").option("--fix").option("--base <REF>").option("-C <DIR>").option("-q, --quiet");
program.command("explain");

test.each([
  ["", "review"],
  ["./...", "review ./..."],
  ["run ./...", "review ./..."],
  ["-fix -q ./a b.go", "review --fix --quiet ./a b.go"],
  ["-fix=true -quiet=false", "review --fix"],
  ["-base=a=b", "review --base a=b"],
  ["--base explain", "review --base explain"],
  ["--base -fix", "review --base -fix"],
  ["-C dir review -fix", "review -C dir --fix"],
  ["-- -fix", "review -- -fix"],
  ["explain -help", "explain --help"],
  ["-version", "--version"],
  ["help review", "help review"],
])("`%s` is read as `%s`", (typed, meant) => {
  expect(readCommandLine(typed.split(" ").filter(Boolean), program).args.join(" ")).toBe(meant);
});

test("values are read as Go writes them", () => {
  expect(["1m30s", "2h", "500ms", "45", "0"].map(parseDuration)).toEqual([90, 7200, 0.5, 45, 0]);
  expect(parseTags("a,b c", ["z"])).toEqual(["z", "a", "b", "c"]);
  expect(parsePlatforms("linux/386,Windows/arm64")).toEqual(["linux/386", "windows/arm64"]);
  expect(() => parseDuration("5 minutes")).toThrow("such as `90s`");
  expect(() => parseTags("-toolexec=x")).toThrow("only letters");
});
