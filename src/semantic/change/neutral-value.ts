// The argument with which a function's new body does what its old one did.
import type { Parameter } from "../../checker/declarations.ts";
import { unparenthesized } from "../../syntax/expressions.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";
import { isNamed, type Pair } from "./alignment.ts";
import { tokenLines } from "./tokens.ts";

/** A parameter with a value: `true`, `false`, or the zero of its type. */
interface Assumption {
  name: string;
  value: string;
}

/**
 * Each value that the new body tests for is put in the parameter's place, and the tests are folded. It is neutral if
 * the parameter is then gone, and what is left is nearer to the old body than with any other.
 */
export function neutralValue({ was, now }: Pair, parameter: Parameter): string | undefined {
  const { name, type } = parameter;
  const body = isNamed(parameter) && was.value !== "" ? parsed("body", now.value) : undefined;
  if (!body || mentionsOf(name, body).length === 0) return undefined;
  const old = linesOf(was.value);
  const lost = (text: string): number => lacking(old, linesOf(text));
  const [first, second] = valuesOf(name, type, body)
    .map((value) => ({ value, text: specialised(body, { name, value }) }))
    .filter(({ text }) => mentionsOf(name, parsed("body", text) ?? body).length === 0 && lost(text) <= lost(body.text))
    .map(({ value, text }) => ({ value, distance: lost(text) + lacking(linesOf(text), old) }))
    .sort((a, b) => a.distance - b.distance);
  return first?.distance === second?.distance ? undefined : first?.value;
}

function valuesOf(name: string, type: string, body: Node): string[] {
  if (type === "bool") return ["true", "false"];
  const zeros = body.descendants("binary_expression").flatMap(({ children: [left, right] }) => {
    if (left?.text === `len(${name})`) return type === "string" ? '""' : "nil";
    return left?.text === name && /^(nil|0|"")$/.test(right?.text ?? "") ? (right?.text ?? []) : [];
  });
  return [...new Set(zeros)];
}

function mentionsOf(name: string, within: Node): Node[] {
  const isKey = ({ parent }: Node): boolean =>
    parent?.parent?.type === "keyed_element" && parent.parent.children[0] === parent;
  return within.descendants("identifier").filter((node) => node.text === name && !isKey(node));
}

/** The source of a node without the tests that the assumption decides, and the branches that they skip. */
function specialised(node: Node, assumption: Assumption): string {
  const condition = node.type === "if_statement" && !node.field("initializer") ? node.field("condition") : undefined;
  const outcome = condition && folded(condition, assumption);
  if (typeof outcome === "boolean") {
    const taken = node.field(outcome ? "consequence" : "alternative");
    const text = taken ? specialised(taken, assumption) : "{}";
    // After `else`, a branch keeps its braces.
    return node.parent?.type === "if_statement" || !text.startsWith("{") ? text : text.slice(1, -1);
  }
  let [text, at] = ["", node.start];
  for (const child of node.children) {
    const part = child === node.field("condition") ? folded(child, assumption) : specialised(child, assumption);
    text += node.file.slice(at, child.start) + String(part);
    at = child.end;
  }
  return text + node.file.slice(at, node.end);
}

/** The outcome of a test, or what remains of it. */
function folded(test: Node, assumption: Assumption): boolean | string {
  const { name, value } = assumption;
  const node = unparenthesized(test);
  const [left, right] = node.children;
  if (node.text === name) return value === "true";
  if (node.operator === "!" && left) {
    const inner = folded(left, assumption);
    return typeof inner === "boolean" ? !inner : `!${inner}`;
  }
  if (!left || !right || node.type !== "binary_expression") return test.text;
  if (node.operator === "&&" || node.operator === "||") {
    const decisive = node.operator === "||";
    const parts = [left, right].map((part) => folded(part, assumption)).filter((part) => part !== !decisive);
    if (parts.includes(decisive)) return decisive;
    const rest = parts.join(` ${node.operator} `);
    return parts.length === 0 ? !decisive : node === test || parts.length === 1 ? rest : `(${rest})`;
  }
  const isEqual = left.text === `len(${name})` ? right.text === "0" : left.text === name && right.text === value;
  return isEqual ? ["==", "<=", ">="].includes(node.operator ?? "") : test.text;
}

function linesOf(source: string): string[] {
  return tokenLines(source).map((line) => line.join(" "));
}

/** How many of some lines the others lack. */
function lacking(lines: string[], others: string[]): number {
  const spare = new Map<string, number>();
  for (const line of others) spare.set(line, (spare.get(line) ?? 0) + 1);
  return lines.filter((line) => !((spare.get(line) ?? 0) > 0 && spare.set(line, (spare.get(line) ?? 0) - 1))).length;
}
