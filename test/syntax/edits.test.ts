import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { applyEdits, editsOverlap, insertAt, type Edit } from "../../src/syntax/edits.ts";
import { SourceFile } from "../../src/syntax/node.ts";
import { insertAfter, insertBefore, statementAround } from "../../src/syntax/statements.ts";
import { savedForm, SEEDED } from "./saved-form.ts";

const text = fc.string({ unit: fc.constantFrom("a", " ", "é", "世", "🌍", "/", "{"), maxLength: 6 });
const name = fc.constantFrom("x", "größe", "名前", "𝒳");
const line = fc.record({ name, text, rune: fc.constantFrom("a", "é", "🌍") });
const program = fc.tuple(fc.array(line, { minLength: 1, maxLength: 5 }), savedForm).map(([lines, save]) => {
  const body = lines.map(
    ({ name, text, rune }) => `\tuse("${text}", '${rune}', ${name}, new(${name} + 1)) // ${text}\n`,
  );
  const source = `package p\n\nfunc f() {\n${body.join("")}}\n`;
  return { lines, source, save, file: new SourceFile("p.go", Buffer.from(save(source))) };
});

function callsIn(file: SourceFile) {
  return file.root.descendants("expression_statement").map(({ children }) => children[0]);
}

describe("in any file as people save it", () => {
  test("a node has the text, line and byte column of its source", () => {
    fc.assert(
      fc.property(program, ({ lines, file }) => {
        const names = callsIn(file).map((call) => call.field("arguments")!.children[2]);

        expect(names.map((node) => [node.text, file.position(node.start)])).toEqual(
          lines.map(({ name, text, rune }, index) => [
            name,
            { line: index + 4, column: Buffer.byteLength(`\tuse("${text}", '${rune}', `) + 1 },
          ]),
        );
        expect(names.map((node) => file.nodeAt(node))).toEqual(names);
      }),
      SEEDED,
    );
  });

  test("wrapping nodes by their bytes is the same as editing the text", () => {
    fc.assert(
      fc.property(program, ({ source, save, file }) => {
        const sums = file.root.descendants("binary_expression");
        const edits = sums.flatMap(({ path, start, end }) => [
          insertAt(path, start, "größe("),
          insertAt(path, end, ")"),
        ]);

        expect(applyEdits(file.bytes, edits).toString()).toBe(
          save(source.replace(/new\((.+? \+ 1)\)/g, "new(größe($1))")),
        );
      }),
      SEEDED,
    );
  });

  test("inserted statements get the file's indentation and line ending", () => {
    fc.assert(
      fc.property(program, fc.nat(), ({ source, save, file }, pick) => {
        const calls = callsIn(file);
        const statement = statementAround(calls[pick % calls.length]);
        const edits = [...insertBefore(statement, ["if a {", "\tb()", "}"]), ...insertAfter(statement, ["c(`\n`)"])];
        const lines = source.split("\n");
        lines[statement.line - 1] = `\tif a {\n\t\tb()\n\t}\n${lines[statement.line - 1]}\n\tc(\`\n\`)`;

        expect(applyEdits(file.bytes, edits).toString()).toBe(save(lines.join("\n")));
      }),
      SEEDED,
    );
  });
});

describe("edits on one line", () => {
  const pieces = fc.array(fc.record({ kept: text, old: text, text }), { minLength: 1, maxLength: 5 }).map((parts) => {
    let source = "";
    const edits = parts.map(({ kept, old, text }): Edit => {
      const start = Buffer.byteLength((source += `${kept}|`));
      return { path: "p.go", start, end: Buffer.byteLength((source += old)), text };
    });
    return { source, edits, expected: parts.map(({ kept, text }) => `${kept}|${text}`).join("") };
  });

  test("merge in any order, and identical ones count once", () => {
    const shuffled = pieces.chain((all) =>
      fc.tuple(
        fc.constant(all),
        fc.shuffledSubarray([...all.edits, ...all.edits], { minLength: all.edits.length * 2 }),
      ),
    );
    fc.assert(
      fc.property(shuffled, ([{ source, expected }, edits]) => {
        expect(editsOverlap(edits)).toBe(false);
        expect(applyEdits(Buffer.from(source), edits).toString()).toBe(expected);
      }),
      SEEDED,
    );
  });

  test("are refused if they share a byte", () => {
    fc.assert(
      fc.property(pieces, ({ source, edits }) => {
        const both = [...edits, { ...edits[0], start: 0, end: Buffer.byteLength(source) + 1, text: "whole" }];

        expect(editsOverlap(both)).toBe(true);
        expect(() => applyEdits(Buffer.from(`${source} `), both)).toThrow("overlap");
      }),
      SEEDED,
    );
  });
});
