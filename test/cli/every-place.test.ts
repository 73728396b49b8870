// One mistake that shows in many files, and the commands that repair it.
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { commitFiles, GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";
import { AFTER_SAFE_FIX, NEEDS_SAFE_FIX, typemend } from "./run-cli.ts";

const USERS = Array.from({ length: 12 }, (_, n) => `use${n + 10}.go`);
const stock = (name) => `package p\n\nfunc ${name}() int { return 7 }\n`;

/** `Count` is renamed. Each of twelve files calls it, and one more calls it twice on a line. */
function inRenamed(work) {
  return inScratch((dir) => {
    const users = USERS.map((name, n) => [name, `package p\n\nvar V${n} = Count()\n`]);
    const twice = "package p\n\nvar Sum = Count() + Count()\n";
    commitFiles(dir, { "go.mod": GO_MOD, "stock.go": stock("Count"), "sum.go": twice, ...Object.fromEntries(users) });
    writeFiles(dir, { "stock.go": stock("OnHand") });
    return work(dir);
  });
}

const rewritten = (text) => [...text.matchAll(/^rewrote: (.*)/gm)].map(([, name]) => name);

test("`line` and `github` give every use, and --fix names every file", () =>
  inRenamed(async (dir) => {
    const uses = ["sum.go:3:11", "sum.go:3:21", ...USERS.map((name, n) => `${name}:3:${n < 10 ? 10 : 11}`)];
    expect((await typemend("--no-build --format line", dir)).stdout).toBe(
      uses.map((use) => `${use}: \`Count\` was renamed to \`OnHand\` (renamed)\n`).join(""),
    );
    const { stdout } = await typemend("--no-build --format github", dir);
    const annotated = [...stdout.matchAll(/^::error file=(.*?),line=(\d+),endLine=\d+,col=(\d+)/gm)];
    expect(annotated.map((match) => match.slice(1).join(":"))).toEqual(uses);

    const fixed = await typemend("--no-build --fix", dir);
    expect(rewritten(fixed.stdout)).toEqual(["sum.go", ...USERS]);
    expect(fixed.stdout).toContain("Applied 1 fix to 13 files. Nothing is left.");
  }));

test.each([
  ["too few arguments", "a, b int, s string, n int"],
  ["an error at each argument", "s string, a int"],
])("a call with %s is one place", (_, parameters) =>
  inScratch(async (dir) => {
    const use = 'package p\n\nfunc F() {\n\tAdd(\n\t\t1,\n\t\t"a",\n\t)\n\tAdd(2, "b")\n}\n';
    commitFiles(dir, { "go.mod": GO_MOD, "add.go": "package p\n\nfunc Add(a int, s string) {}\n", "use.go": use });
    writeFiles(dir, { "add.go": `package p\n\nfunc Add(${parameters}) {}\n` });
    const { stdout } = await typemend("--no-build --format line", dir);
    expect(stdout.match(/^use\.go:\d+/gm)).toEqual([expect.stringMatching(/:[4-7]$/), "use.go:8"]);
  }),
);

test("a warning that is repeated has a line for each place", () =>
  inScratch(async (dir) => {
    const check = `package p

type Fault struct{}

func (*Fault) Error() string { return "fault" }

type Reply struct{ Fault *Fault }

func failed(err error) bool { return err != nil }

func A(r Reply) bool { return failed(r.Fault) }

func B(r Reply) bool { return failed(r.Fault) }
`;
    writeFiles(dir, { "go.mod": GO_MOD, "p.go": check });
    expect((await typemend("--no-build --format line", dir)).stdout).toMatch(
      /^p\.go:11:38: .*\np\.go:13:38: Same cause as p\.go:11: .*\n$/,
    );
  }));

test("Ctrl-C just after --fix has written says which files it wrote", () =>
  inRenamed(async (dir) => {
    const ctrlC = `const fs = require("node:fs"), rename = fs.renameSync;
      fs.renameSync = (from, to) => {
        rename(from, to);
        if (to.endsWith("sum.go")) process.kill(process.pid, "SIGINT");
      };`;
    writeFiles(dir, { "ctrl-c.cjs": ctrlC });
    const { status, stderr } = await typemend("--no-build --fix", dir, { NODE_OPTIONS: "--require ./ctrl-c.cjs" });
    expect([status, rewritten(stderr)]).toEqual([130, ["sum.go", ...USERS]]);
    expect(stderr).toMatch(/^typemend: Stopped after it had applied 1 fix to 13 files\./);
    expect(USERS.filter((name) => !fs.readFileSync(`${dir}/${name}`, "utf8").includes("OnHand"))).toEqual([]);
  }));

test("`typemend fix` is `typemend --fix`, with its options and packages", () =>
  inScratch(async (dir) => {
    writeFiles(dir, { "m/go.mod": GO_MOD, "m/a/p.go": NEEDS_SAFE_FIX, "m/b/p.go": NEEDS_SAFE_FIX });
    expect((await typemend("-C m fix --unsafe --no-build ./a", dir)).status).toBe(0);
    const contents = ["a", "b"].map((name) => fs.readFileSync(`${dir}/m/${name}/p.go`, "utf8"));
    expect(contents).toEqual([AFTER_SAFE_FIX, NEEDS_SAFE_FIX]);
  }));

test.each([
  ["folder", "fix", { "go.mod": GO_MOD }, "fix/p.go"],
  ["folder", "init", { "go.mod": GO_MOD }, "init/p.go"],
  ["module", "fix", { "go.mod": "module fix\n\ngo 1.26\n" }, "p.go"],
])("a %s named `%s` is reviewed, and left as it is", (_, word, files, file) =>
  inScratch(async (dir) => {
    writeFiles(dir, { ...files, [file]: NEEDS_SAFE_FIX });
    const { status, stdout } = await typemend(`${word} --no-build --format line`, dir);
    expect([status, stdout.split(":")[0]]).toEqual([1, file]);
    expect(fs.readFileSync(`${dir}/${file}`, "utf8")).toBe(NEEDS_SAFE_FIX);
  }),
);
