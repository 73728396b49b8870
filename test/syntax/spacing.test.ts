import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { binding, called, combined, prefixed, suffixed, type Code } from "../../src/syntax/code.ts";
import { applyEdits } from "../../src/syntax/edits.ts";
import { precedenceNeeded } from "../../src/syntax/expressions.ts";
import { type Node, SourceFile } from "../../src/syntax/node.ts";
import { respace } from "../../src/syntax/spacing.ts";
import { gofmtAll, SEEDED } from "./saved-form.ts";

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie("expression");
  const operator = fc.constantFrom("+", "-", "*", "/", "<<", "|", "&", "<", "&&");
  const shaped = (shape: (a: string, b: string) => string) => fc.tuple(inner, inner).map(([a, b]) => shape(a, b));
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "größe", "p.q", "-n"),
      { weight: 5, arbitrary: fc.tuple(inner, operator, inner).map((parts) => parts.join(" ")) },
      shaped((a, b) => `(${a} + ${b})`),
      shaped((a, b) => `f(${a}, ${b})`),
      shaped((a, b) => `g(${a}).s[${b}]`),
      shaped((a, b) => `s[${a}:${b}]`),
      shaped((a, b) => `T{${a}, ${b}}`),
    ),
  };
});
const STATEMENTS = ["return @", "x, y = @, 1", "use(@, 1)", "x := @"];
const WRAPS: ((node: Node) => Code)[] = [
  (node) => called("int64", node),
  (node) => called("format", node, "10"),
  (node) => suffixed(node, ".String()"),
  (node) => called("T", combined(node, "*", "unit")),
  (node) => called("T", prefixed("*", node)),
];

test("any wrapped expression is spaced as gofmt would space it", async () => {
  const choices = fc.tuple(expression, fc.constantFrom(...STATEMENTS), fc.constantFrom(...WRAPS), fc.nat());
  const samples = fc.sample(choices, { ...SEEDED, numRuns: 400 });
  const sources = await gofmtAll(
    samples.map(([value, statement]) => `package p\n\nfunc _() {\n\t${statement.replace("@", value)}\n}\n`),
  );

  const results = samples.map(([, , wrap, pick], index) => {
    const file = new SourceFile("p.go", Buffer.from(sources[index]));
    const nodes = file.root.descendants(
      "binary_expression",
      "call_expression",
      "parenthesized_expression",
      "slice_expression",
    );
    const target = nodes[pick % nodes.length];
    if (!target) return sources[index];
    const { before, core, after } = binding(precedenceNeeded(target), wrap(target));
    const edits = [
      { path: file.path, start: target.start, end: core!.start, text: before },
      { path: file.path, start: core!.end, end: target.end, text: after },
    ];
    return applyEdits(file.bytes, respace(file, edits)).toString();
  });

  expect(results.filter((result, index) => result !== sources[index]).length).toBeGreaterThan(300);
  expect(results).toEqual(await gofmtAll(results));
});
