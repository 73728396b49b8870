import { expect, test } from "@jest/globals";
import { SourceFile } from "../../src/syntax/node.ts";
import { isSuppressed } from "../../src/syntax/suppression.ts";

test.each([
  ["on the line", "use() //typemend:ignore lost-write it is a copy on purpose", true],
  ["above the line", "//typemend:ignore lost-write\r\n\tuse()", true],
  ["above other comments", "//typemend:ignore receiver\n\t// It is a copy.\n\tuse()", true],
  ["among several names", "use() //nolint:all //typemend:ignore typed-nil, lost-write why", true],
  ["for another rule", "use() //typemend:ignore typed-nil lost-write", false],
  ["without a name", "use() //typemend:ignore", false],
  ["at the end of the line above", "other() //typemend:ignore lost-write\n\tuse()", false],
  ["above a blank line", "//typemend:ignore lost-write\n\n\tuse()", false],
  ["in a string", 'use("//typemend:ignore lost-write")', false],
])("a directive %s", (_, body, expected) => {
  const source = `package p\n\nfunc f() {\n\t${body}\n}\n`;
  const line = source.split("\n").findIndex((text) => text.includes("use(")) + 1;

  expect(isSuppressed(new SourceFile("p.go", Buffer.from(source)), line, ["lost-write", "receiver"])).toBe(expected);
});
