import { spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "@jest/globals";
import { testTables } from "../support/snippets/test-tables.ts";

const RELEASE = "go1.27.3";

/** The root of the installed Go if it is 1.27 or later, or else of that release if the module cache has it. */
function findGo(): string | undefined {
  for (const GOTOOLCHAIN of [process.env.GOTOOLCHAIN ?? "local", RELEASE]) {
    const env = { ...process.env, GOTOOLCHAIN, GOPROXY: "off" };
    const [version, root] = spawnSync("go", ["env", "GOVERSION", "GOROOT"], { env, encoding: "utf8" }).stdout.split("\n");
    if (Number(/^go1\.(\d+)/.exec(version)?.[1]) >= 27) return root;
  }
  return undefined;
}

const root = findGo();
if (root) {
  process.env.PATH = path.join(root, "bin") + path.delimiter + process.env.PATH;
  process.env.GOTOOLCHAIN = "local";
  delete process.env.GOROOT;
  testTables("../newer-go");
} else {
  test.todo(`Go 1.27's language: run \`GOTOOLCHAIN=${RELEASE} go version\` once to have it`);
}
