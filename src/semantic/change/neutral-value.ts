// The argument with which the new code does what the old code did.
import { unparenthesized } from "../../syntax/expressions.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";
import { VALUE, type Reader } from "./readers.ts";
import { countShared, tokenLines } from "./tokens.ts";

/**
 * `true`, `false` or the `zero` of its type is put in the parameter's place, and the tests are folded. It is neutral if
 * nothing reads the parameter then, no old line has gone, and what is left is nearer to the old code than with any other.
 */
export function neutralValue(readers: Reader[], zero: string): string | undefined {
  const bodies = readers.flatMap(({ body }) => parsed("body", body) ?? []);
  if (bodies.length === 0 || bodies.length < readers.length) return undefined;
  const old = linesOf(readers.map(({ was }) => was?.value ?? "").join("\n"));
  const lost = (text: string): number => lacking(old, linesOf(text));
  const written = bodies.map(({ text }) => text).join("\n");
  const values = zero === "false" && !readers.some(({ fillsField }) => fillsField) ? ["true", zero] : [zero];
  const [first, second] = values
    .map((value) => ({ value, text: bodies.map((body) => specialised(body, value)).join("\n") }))
    .filter(({ text }) => !text.includes(VALUE) && lost(text) <= lost(written))
    .map(({ value, text }) => ({ value, distance: lost(text) + lacking(linesOf(text), old) }))
    .sort((a, b) => a.distance - b.distance);
  return first?.distance === second?.distance ? undefined : first?.value;
}

/** The source of a node without the tests that a value decides, and the branches that they skip. */
function specialised(node: Node, value: string): string {
  const condition = node.type === "if_statement" && !node.field("initializer") ? node.field("condition") : undefined;
  const outcome = condition && folded(condition, value);
  if (typeof outcome === "boolean") {
    const taken = node.field(outcome ? "consequence" : "alternative");
    const text = taken ? specialised(taken, value) : "{}";
    // After `else`, a branch keeps its braces.
    return node.parent?.type === "if_statement" || !text.startsWith("{") ? text : text.slice(1, -1);
  }
  let [text, at] = ["", node.start];
  for (const child of node.children) {
    const part = child === node.field("condition") ? folded(child, value) : specialised(child, value);
    text += node.file.slice(at, child.start) + String(part);
    at = child.end;
    // What follows an early return that is now always taken is never reached.
    if (child.type === "if_statement" && /^\s*return\b.*\s*$/.test(String(part))) return text;
  }
  return text + node.file.slice(at, node.end);
}

/** The outcome of a test, or what remains of it. */
function folded(test: Node, value: string): boolean | string {
  const node = unparenthesized(test);
  const [left, right] = node.children;
  if (node.text === VALUE) return value === "true";
  if (node.operator === "!" && left) {
    const inner = folded(left, value);
    return typeof inner === "boolean" ? !inner : `!${inner}`;
  }
  if (!left || !right || node.type !== "binary_expression") return test.text;
  if (node.operator === "&&" || node.operator === "||") {
    const decisive = node.operator === "||";
    const parts = [left, right].map((part) => folded(part, value)).filter((part) => part !== !decisive);
    if (parts.includes(decisive)) return decisive;
    const rest = parts.join(` ${node.operator} `);
    return parts.length === 0 ? !decisive : node === test || parts.length === 1 ? rest : `(${rest})`;
  }
  const isEqual = left.text === `len(${VALUE})` ? right.text === "0" : left.text === VALUE && right.text === value;
  const isComparison = /^([=!<>]=|[<>])$/.test(node.operator ?? "");
  return isEqual && isComparison ? /^[=<>]=$/.test(node.operator ?? "") : test.text;
}

function linesOf(source: string): string[] {
  return tokenLines(source).map((line) => line.join(" "));
}

/** How many of some lines the others lack. */
function lacking(lines: string[], others: string[]): number {
  return lines.length - countShared(lines, others);
}
