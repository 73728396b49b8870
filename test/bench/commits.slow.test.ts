import { execFile } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import { commitFiles, GO_MOD, inScratch, type Files } from "../support/scratch.ts";

const FIRST = { "go.mod": GO_MOD, "p.go": "package p\n\nfunc Size() int { return 1 }\n" };
const RIGHT = { "q.go": "package p\n\nvar Twice = 2 * Size()\n" };
const BROKEN = { "p_windows_test.go": "package p\n\nvar wide int64 = Size()\n" };

function bench(args: string[], env: Record<string, string> = {}): Promise<{ status: number; stdout: string }> {
  const options = { cwd: PACKAGE_ROOT, env: { ...process.env, ...env } };
  return new Promise((resolve) => {
    execFile("npx", ["tsx", "test/bench/commits.ts", ...args], options, (error, stdout) =>
      resolve({ status: error ? Number(error.code) : 0, stdout }),
    );
  });
}

function cloneWith(scratch: string, ...commits: Files[]): string {
  const clone = path.join(scratch, "shop");
  for (const files of [FIRST, ...commits]) commitFiles(clone, files);
  return clone;
}

/** The real CLI, with a statement that spoils its report. */
function spoiltCli(scratch: string, statement: string): string {
  const file = path.join(scratch, "spoilt.cjs");
  const real = JSON.stringify(path.join(PACKAGE_ROOT, "dist/cli.js"));
  fs.writeFileSync(
    file,
    `const { stdout } = require("child_process").spawnSync(process.execPath, [${real}, ...process.argv.slice(2)]);
    const report = JSON.parse(stdout);
    ${statement};
    console.log(JSON.stringify(report));`,
  );
  return file;
}

test("right commits and true errors pass, and a second run goes on from the rows of the first", () =>
  inScratch(async (scratch) => {
    const clone = cloneWith(scratch, RIGHT, { "README.md": "Shop\n" }, BROKEN);
    const rows = path.join(scratch, "rows.jsonl");

    expect((await bench([clone, "--commits", "1", "--rows", rows])).status).toBe(0);
    const { status, stdout } = await bench([clone, "--rows", rows]);

    expect(stdout).toContain("| shop | 2 | 2 | 0 | 0 | 1 | 0 | 0 | 0 | 0 |");
    expect(status).toBe(0);
    expect(fs.readFileSync(rows, "utf8").trim().split("\n")).toHaveLength(2);
  }));

test.each([
  ["a false error", "for (const one of report.findings) one.line = one.endLine = 1, one.fixes = []"],
  ["an internal fault", 'report.problems.push({ path: "go.mod", message: "Go could not load this module" })'],
  ["an internal fault", "process.exit(3)"],
])("it fails on %s: %s", (failure, statement) =>
  inScratch(async (scratch) => {
    const { status, stdout } = await bench([cloneWith(scratch, BROKEN), "--cli", spoiltCli(scratch, statement)]);

    expect(stdout).toMatch(new RegExp(`FAILED: shop \\w+ has ${failure}`));
    expect(status).toBe(1);
  }),
);

test("a module that Go cannot load either is no fault, and leaves nothing compared", () =>
  inScratch(async (scratch) => {
    const { status, stdout } = await bench([cloneWith(scratch, { "go.mod": `${GO_MOD}\nrequire (\n` })]);

    expect(stdout).toContain("| shop | 1 | 0 | 0 | 0 | 0 | 0 | 0 | 1 | 0 |");
    expect(stdout).toContain("nothing was compared");
    expect(status).toBe(1);
  }));

test("a module that the registry refuses is counted apart", () =>
  inScratch(async (scratch) => {
    const registry = createServer((_, response) => response.writeHead(403).end());
    await once(registry.listen(0, "127.0.0.1"), "listening");
    const hash = `h1:${"A".repeat(43)}=`;
    const upgrade = {
      "go.mod": `${GO_MOD}\nrequire example.com/gone v1.0.0\n`,
      "go.sum": `example.com/gone v1.0.0 ${hash}\nexample.com/gone v1.0.0/go.mod ${hash}\n`,
      "r.go": 'package p\n\nimport _ "example.com/gone"\n',
    };
    const env = { GOPROXY: `http://127.0.0.1:${registry.address().port}`, GOMODCACHE: path.join(scratch, "modules") };

    const { status, stdout } = await bench([cloneWith(scratch, RIGHT, upgrade)], env).finally(() => registry.close());

    expect(stdout).toMatch(/\| shop \| 2 \| \d \| 0 \| 0 \| 0 \| 0 \| 1 \| 0 \| 0 \|/);
    expect(status).toBe(0);
  }));
