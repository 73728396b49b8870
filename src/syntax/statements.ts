import { insertAt, type Edit } from "./edits.ts";
import type { Node } from "./node.ts";

/** The statement of a block or `case` that holds this node, or the declaration at package level. */
export function statementAround(node: Node): Node {
  const isStatement = ({ parent }: Node): boolean => !parent || ["statement_list", "source_file"].includes(parent.type);
  return isStatement(node) ? node : (node.above(isStatement) ?? node);
}

/**
 * Inserts lines before a statement. They are written without the statement's indentation and with `\n`.
 * A body on one line is spread over several.
 */
export function insertBefore(statement: Node, lines: readonly string[]): Edit[] {
  const { file, path, line } = statement;
  const indent = indentationOf(statement);
  if (!statement.startsLine) {
    const text = lines.map((text) => `${hanging(text, indent)}\n${indent}`).join("");
    return withLineEndings(statement, [...spreadBlock(statement), insertAt(path, statement.start, text)]);
  }
  const text = lines.map((text) => `${indented(text, indent)}\n`).join("");
  return withLineEndings(statement, [insertAt(path, file.lineStart(line), text)]);
}

/** Inserts lines after a statement and the comment that ends its line. */
export function insertAfter(statement: Node, lines: readonly string[]): Edit[] {
  const { file, path, endLine } = statement;
  const text = lines.map((text) => `\n${indented(text, indentationOf(statement))}`).join("");
  const endsLine = /^\s*(\/\/.*|\/\*.*\*\/\s*)?$/.test(file.slice(statement.end, file.lineEnd(endLine)));
  const edits = endsLine
    ? [insertAt(path, file.lineEnd(endLine), text)]
    : [insertAt(path, statement.end, text), ...spreadBlock(statement)];
  return withLineEndings(statement, edits);
}

/** A node's text as it would be at the left margin, ready to go into inserted lines. */
export function dedented(node: Node, text = node.text): string {
  const indent = node.file.indentation(node.line);
  return outsideRawStrings(text.replaceAll("\r\n", "\n"), (part) => part.replaceAll(`\n${indent}`, "\n"));
}

/** Indents the lines of a text after its first. */
export function hanging(text: string, indent: string): string {
  return outsideRawStrings(text, (part) => part.replace(/\n(?!\n)/g, `\n${indent}`));
}

function indented(text: string, indent: string): string {
  return text === "" ? "" : indent + hanging(text, indent);
}

function outsideRawStrings(text: string, change: (part: string) => string): string {
  return text
    .split(/("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/.*|`[^`]*`)/)
    .map((part, index) => (index % 2 === 0 ? change(part) : part))
    .join("");
}

function indentationOf(statement: Node): string {
  const indent = statement.file.indentation(statement.line);
  // A label stands one level left of its statement.
  return statement.startsLine && statement.type !== "labeled_statement" ? indent : `${indent}\t`;
}

function spreadBlock(statement: Node): Edit[] {
  const { file, path } = statement;
  const block = statement.parent?.parent;
  if (block?.type !== "block" || block.line !== block.endLine) return [];
  const indent = file.indentation(block.line);
  const statements = statement.parent?.children ?? [];
  const starts = [block.start + 1, ...statements.map(({ end }) => end)];
  return starts.flatMap((start, index) => {
    const next = statements[index];
    const end = next?.start ?? block.end - 1;
    const comment = file.slice(start, end).replace(/^[\s;]+|[\s;]+$/g, "");
    return { path, start, end, text: `${comment && ` ${comment}`}\n${indent}${next ? "\t" : ""}` };
  });
}

function withLineEndings({ file }: Node, edits: Edit[]): Edit[] {
  return edits.map((edit) => ({ ...edit, text: edit.text.replace(/\r?\n/g, file.newline) }));
}
