import { applyEdits, orderEdits, type Edit } from "./edits.ts";
import { asCall, operatorPrecedence, precedenceOf } from "./expressions.ts";
import { SourceFile, type Node } from "./node.ts";
import { preorder } from "./preorder.ts";

// gofmt drops the blanks around an operator as it gets deeper into an expression, so wrapping `a + b` in a call
// may make it `a+b`. This file predicts that spacing, for the expressions that a fix touches.

/** Adds to one file's edits the changes of spacing that gofmt would make after them. */
export function respace(file: SourceFile, edits: readonly Edit[]): Edit[] {
  const ordered = orderEdits(edits);
  const declarations = file.root.children.filter((node) => ordered.some((edit) => touches(node, edit)));
  const start = Math.min(...[...declarations, ...ordered].map((span) => span.start));
  const end = Math.max(...[...declarations, ...ordered].map((span) => span.end));
  if (declarations.length === 0) return ordered;

  const local = ordered.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  const edited = new SourceFile(file.path, applyEdits(file.bytes.subarray(start, end), local));
  const placed = placeEdits(ordered, start);
  const gaps = touchedExpressions(edited.root, placed).flatMap(wrongGaps);
  return absorb(placed, gaps, start);
}

/** An edit with the range that its text has in the edited source. */
interface Placed extends Range {
  edit: Edit;
}

interface Range {
  start: number;
  end: number;
}

function touches(a: Range, b: Range): boolean {
  return a.start <= b.end && b.start <= a.end;
}

function placeEdits(ordered: Edit[], origin: number): Placed[] {
  let shift = -origin;
  return ordered.map((edit) => {
    const start = edit.start + shift;
    const length = Buffer.byteLength(edit.text);
    shift += length - (edit.end - edit.start);
    return { edit, start, end: start + length };
  });
}

/** A gap in or beside an edit's text becomes part of that edit. Any other is an edit of its own. */
function absorb(placed: Placed[], gaps: Edit[], origin: number): Edit[] {
  const ownerOf = (gap: Edit): Placed | undefined => placed.find((range) => touches(range, gap));
  const widened = placed.map((range) => {
    const own = gaps.filter((gap) => ownerOf(gap) === range);
    const before = Math.max(0, ...own.map((gap) => range.start - gap.start));
    const after = Math.max(0, ...own.map((gap) => gap.end - range.end));
    const offset = range.start - before;
    const padded = Buffer.from(" ".repeat(before) + range.edit.text + " ".repeat(after));
    const within = own.map((gap) => ({ ...gap, start: gap.start - offset, end: gap.end - offset }));
    const { path, start, end } = range.edit;
    return { path, start: start - before, end: end + after, text: applyEdits(padded, within).toString() };
  });
  const separate = gaps
    .filter((gap) => !ownerOf(gap))
    .map((gap) => {
      const previous = placed.findLast((range) => range.end < gap.start);
      const shift = previous ? previous.edit.end - previous.end : origin;
      return { ...gap, start: gap.start + shift, end: gap.end + shift };
    });
  return orderEdits([...widened, ...separate]);
}

const NESTING = /^(\w+_expression|argument_list|variadic_argument)$/;

/** The outermost expressions that the edits touch. A literal or a function body starts afresh. */
function touchedExpressions(node: Node, placed: Placed[]): Node[] {
  const touched = preorder(node, ({ children }) =>
    children.filter((child) => placed.some((range) => touches(range, child))),
  );
  return touched.filter(({ type, parent }) => NESTING.test(type) && !NESTING.test(parent?.type ?? ""));
}

function depthOf(outermost: Node): number {
  const { parent } = outermost;
  if (parent?.type === "inc_statement" || parent?.type === "dec_statement") return 2;
  const sides = parent?.type === "expression_list" ? ["left", "right"].map((side) => parent.parent?.field(side)) : [];
  return sides.filter((side) => side?.type === "expression_list" && side.children.length > 1).length === 2 ? 2 : 1;
}

function wrongGaps(outermost: Node): Edit[] {
  const parts = preorder({ node: outermost, depth: depthOf(outermost) }, ({ node, depth }) => {
    const call = asCall(node);
    if (call)
      return [call.callee, ...call.args].map((part) => ({ node: part, depth: depth + Number(call.args.length > 1) }));
    const children = NESTING.test(node.type) ? node.children : [];
    return children.map((child) => ({ node: child, depth: depthInside(node, child, depth) }));
  });
  const chains = new Map<Node, Set<string>>();
  for (const { node } of parts.toReversed()) chains.set(node, chainOf(node, chains));
  return parts.flatMap(({ node, depth }) => ownGaps(node, depth, chains.get(node) ?? new Set()));
}

function depthInside(node: Node, child: Node, depth: number): number {
  const isFirst = child === node.children[0];
  switch (node.type) {
    case "binary_expression":
      return isFirst && precedenceOf(child) === precedenceOf(node) ? depth : depth + 1;
    case "parenthesized_expression":
      return Math.max(1, depth - 1);
    case "index_expression":
    case "slice_expression":
      return isFirst ? 1 : depth + 1;
    default:
      return node.operator === "*" ? 1 : depth;
  }
}

function ownGaps(node: Node, depth: number, chain: Set<string>): Edit[] {
  if (node.type === "binary_expression") return gapsBetween(node.children, precedenceOf(node) < cutoff(chain, depth));
  if (node.type !== "slice_expression") return [];
  const bounds = node.children.slice(1);
  return gapsBetween(bounds, depth <= 1 && bounds.some((bound) => bound.type === "binary_expression"));
}

/** A line break or a comment between two operands is left alone. */
function gapsBetween(operands: Node[], spaced: boolean): Edit[] {
  const blank = spaced ? " " : "";
  return operands.slice(1).flatMap((right, index) => {
    const start = operands[index]?.end ?? right.start;
    const gap = /^(?<before> *)(?<operator>[-+*/%&|^<>=!:]{1,2})(?<after> *)$/.exec(
      right.file.slice(start, right.start),
    );
    if (!gap?.groups) return [];
    const { before = "", operator = "", after = "" } = gap.groups;
    const last = wouldFuse(operator, right.file.slice(right.start, right.start + 1)) ? " " : blank;
    const { path } = right;
    return [
      ...(before === blank ? [] : [{ path, start, end: start + before.length, text: blank }]),
      ...(after === last ? [] : [{ path, start: right.start - after.length, end: right.start, text: last }]),
    ];
  });
}

/** Whether an operator and the text after it would read as another token, as `/` and `*p` open a comment. */
export function wouldFuse(operator: string, text: string): boolean {
  return ["/*", "&&", "&^", "++", "--", "<-"].includes(operator + text.charAt(0));
}

/** Operators that bind less tightly than this get blanks. */
function cutoff(chain: Set<string>, depth: number): number {
  // Without a blank, these pairs would read as another token.
  if (["/ *", "& &", "& ^"].some((pair) => chain.has(pair))) return 6;
  if (["+ +", "- -"].some((pair) => chain.has(pair))) return 5;
  if (depth > 1) return 4;
  const levels = [...chain].map(operatorPrecedence);
  return levels.includes(4) && levels.includes(5) ? 5 : 6;
}

/** The operators of an operation and of those in it, also each with the unary one that follows it. */
function chainOf(node: Node, below: Map<Node, Set<string>>): Set<string> {
  const { type, operator = "", children } = node;
  if (type !== "binary_expression") return new Set();
  const right = children.at(-1);
  const pair = right?.type === "unary_expression" ? [`${operator} ${right.operator ?? ""}`] : [];
  return new Set([operator, ...pair, ...children.flatMap((child) => [...(below.get(child) ?? [])])]);
}
