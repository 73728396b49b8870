import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";
import type { Draft } from "../../fix/draft.ts";

/** A function on one line: the blanks before its body, and the width of what precedes them. */
interface Row {
  declaration: Node;
  gap: Span;
  width: number;
}

/** gofmt lines up the bodies of one-line functions that follow each other. This keeps them so when a `*` comes or goes. */
export function keepBodyColumn(draft: Draft, methodName: Node, growth: 1 | -1): void {
  const rows = rowsAround(methodName.parent);
  const widthAfter = ({ declaration, width }: Row): number => width + (declaration === methodName.parent ? growth : 0);
  const [before, after] = [Math.max(...rows.map(({ width }) => width)), Math.max(...rows.map(widthAfter))];
  if (rows.some(({ gap, width }) => width + gap.end - gap.start !== before + 1)) return;
  for (const row of rows) {
    const { path, start, end } = row.gap;
    const change = after - widthAfter(row) - (before - row.width);
    if (change > 0) draft.insert(path, end, " ");
    if (change < 0) draft.replace({ path, start, end: start + 1 }, "");
  }
}

function rowsAround(declaration: Node | undefined): Row[] {
  const byLine = new Map(declaration?.parent?.children.map((sibling) => [sibling.line, rowOf(sibling)]));
  const run = (line: number, step: number): Row[] => {
    const row = byLine.get(line);
    return row ? [row, ...run(line + step, step)] : [];
  };
  const below = run(declaration?.line ?? 0, 1);
  return declaration && below.length > 0 ? [...run(declaration.line - 1, -1), ...below] : [];
}

function rowOf(declaration: Node): Row | undefined {
  const { file, path, start, end, line } = declaration;
  const body = declaration.field("body");
  if (!body || file.position(end).line !== line) return undefined;
  const signature = file.slice(start, body.start).trimEnd();
  const gap = { path, start: start + Buffer.byteLength(signature), end: body.start };
  return { declaration, gap, width: Array.from(signature).length };
}
