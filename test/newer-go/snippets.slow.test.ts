import path from "node:path";
import { test } from "@jest/globals";
import { NEWER_GO, newerGoRoot } from "../runner/support.ts";
import { testTables } from "../support/snippets/test-tables.ts";

const root = newerGoRoot();
if (root) {
  process.env.PATH = path.join(root, "bin") + path.delimiter + process.env.PATH;
  process.env.GOTOOLCHAIN = "local";
  delete process.env.GOROOT;
  testTables("../newer-go");
} else {
  test.skip(`the language of ${NEWER_GO}`, () => {});
}
