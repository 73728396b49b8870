import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { parse, webAssemblyParser, type RawNode } from "../../src/syntax/parser.ts";

const shapeOf = (node: RawNode) => ({
  type: node.type,
  range: [node.startIndex, node.endIndex],
  operator: node.childForFieldName("operator")?.type,
  names: Array.from(node.childrenForFieldName("name"), ({ startIndex }) => startIndex),
  children: Array.from(node.namedChildren, shapeOf),
});

test("the WebAssembly parser gives the same tree as the one in use", async () => {
  const source = fs.readFileSync("src/checker/go/load/outline.go", "utf8");
  const root = (await webAssemblyParser())(source);

  expect(root).toMatchObject({ type: "source_file", hasError: false, endIndex: source.length });
  expect(shapeOf(root)).toEqual(shapeOf(parse(source)));
});
