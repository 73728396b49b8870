import { expect, test } from "@jest/globals";
import { reviewFiles } from "../../support/review.ts";

test("a definition that the change made a pointer is not made a copy again", async () => {
  const clone = (value: string) =>
    `package p\n\ntype Link struct{ Host string }\n\nfunc Clone(ref *Link) *Link {\n\tlink := ${value}\n\treturn &link\n}\n`;
  const { findings } = await reviewFiles({ "a.go": clone("ref") }, { base: { "a.go": clone("*ref") } });

  expect(findings.flatMap(({ fixes }) => fixes.map(({ title }) => title))).toEqual(["Remove the `&`"]);
});
