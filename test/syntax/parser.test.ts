import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { parse, webAssemblyParser, type RawNode } from "../../src/syntax/parser.ts";
import { SourceFile } from "../../src/syntax/node.ts";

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

test("a method's type parameters are parsed as a function's are", () => {
  const source =
    "package p\n\nfunc (l *List[É]) Map[\n\tR ~[]int, // ]\n](r R) *R {\n\treturn new(r[0:])\n}\n\nfunc After() {}\n";
  const [, method, after] = new SourceFile("p.go", Buffer.from(source)).root.children;

  expect(["name", "type_parameters", "parameters"].map((field) => method.field(field)?.text)).toEqual([
    "Map",
    "[\n\tR ~[]int, // ]\n]",
    "(r R)",
  ]);
  expect(method.descendants("negated_type", "call_expression").map(({ text }) => text)).toEqual([
    "~[]int",
    "new(r[0:])",
  ]);
  expect(after.text).toBe("func After() {}");
});
