import { insertAt, isStandard, type Edit } from "./edits.ts";
import type { Node, SourceFile } from "./node.ts";
import type { Span } from "./span.ts";

export interface ImportSpec {
  path: string;
  alias?: string;
}

export interface WrittenImport extends ImportSpec {
  node: Node;
}

export function importsOf(within: Node): WrittenImport[] {
  const declarations = within.type === "source_file" ? importDeclarations(within.file) : [within];
  return declarations
    .flatMap((declaration) => declaration.descendants("import_spec"))
    .map((node) => ({ node, path: node.field("path")?.text.slice(1, -1) ?? "", alias: node.field("name")?.text }));
}

/** The import that an error is about. */
export function importAt(file: SourceFile | undefined, at: Span): WrittenImport | undefined {
  const node = file?.nodeAt(at).closest("import_spec");
  return node && importsOf(node)[0];
}

/**
 * Adds an import where goimports would. Whatever several additions share, such as new parentheses, is an
 * identical edit at an offset of its own, so the edits of separate fixes combine in any order.
 */
export function addImport(file: SourceFile, spec: ImportSpec): Edit[] {
  const declarations = importDeclarations(file).filter(isExtensible);
  const declaration = declarations.find((node) => importsOf(node).some(inGroupOf(spec))) ?? declarations[0];
  const edits = declaration ? addToDeclaration(declaration, spec) : addDeclaration(file, spec);
  return edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", file.newline) }));
}

/** Removes an import's line, or its declaration if it is the only one there. */
export function removeImport({ node }: WrittenImport): Edit {
  const { file, path } = node;
  const declaration = node.closest("import_declaration") ?? node;
  const removed = importsOf(declaration).length === 1 ? declaration : node;
  if (!removed.startsLine) return { path, start: removed.start, end: removed.end, text: "" };
  const [above, below] = [removed.line - 1, removed.endLine + 1].map((line) => file.line(line).trim());
  // The blank line that set it apart goes with it.
  const first = above === "" && (below === "" || below === ")") ? removed.line - 1 : removed.line;
  const last = above?.endsWith("(") && below === "" ? removed.endLine + 1 : removed.endLine;
  return { path, start: file.lineStart(first), end: file.lineStart(last + 1), text: "" };
}

function importDeclarations(file: SourceFile): Node[] {
  return file.root.children.filter((node) => node.type === "import_declaration");
}

/** cgo's import must stay alone under its preamble, and an unformatted declaration has no lines to add to. */
function isExtensible(declaration: Node): boolean {
  const specs = importsOf(declaration);
  const rest = declaration.file.slice(declaration.end, declaration.file.lineEnd(declaration.endLine));
  if (specs.length === 0 || specs.some(({ path }) => path === "C") || !/^\s*(\/\/.*)?$/.test(rest)) return false;
  return !isGrouped(declaration) || specs.every(({ node }) => node.startsLine && node.endLine < declaration.endLine);
}

function isGrouped(declaration: Node): boolean {
  return declaration.children[0]?.type === "import_spec_list";
}

function addDeclaration(file: SourceFile, spec: ImportSpec): Edit[] {
  const clause = file.root.children.find((node) => node.type === "package_clause");
  const line = clause?.endLine ?? 1;
  if (clause && file.slice(clause.end, file.lineEnd(line)).trim().startsWith(";")) {
    return [insertAt(file.path, clause.end, `; import ${written(spec)}`)];
  }
  return [
    insertAt(file.path, file.lineEnd(line), "\n"),
    insertAt(file.path, file.lineStart(line + 1), `import ${written(spec)}\n`),
  ];
}

function addToDeclaration(declaration: Node, spec: ImportSpec): Edit[] {
  const { file, path } = declaration;
  const specs = importsOf(declaration);
  const [first] = specs;
  if (!first) return [];
  if (!isGrouped(declaration)) return addToSingle(declaration, first, spec);

  const peers = closestBlock(specs.filter(inGroupOf(spec)), spec);
  const previous = peers.findLast((peer) => peer.path <= spec.path);
  if (previous) return [insertAt(path, file.lineEnd(previous.node.endLine), `\n\t${written(spec)}`)];
  if (peers[0])
    return [insertAt(path, file.lineStart(file.lineWithComments(peers[0].node.line)), `\t${written(spec)}\n`)];
  if (isStandard(spec.path)) {
    return [
      insertAt(path, file.lineEnd(declaration.line), `\n\t${written(spec)}`),
      insertAt(path, file.lineStart(declaration.line + 1), "\n"),
    ];
  }
  return [
    insertAt(path, file.lineEnd(declaration.endLine - 1), "\n"),
    insertAt(path, file.lineStart(declaration.endLine), `\t${written(spec)}\n`),
  ];
}

function addToSingle(declaration: Node, only: WrittenImport, spec: ImportSpec): Edit[] {
  const { file, path, start, endLine } = declaration;
  const keywordEnd = start + "import".length;
  const [lineEnd, nextLine] = [file.lineEnd(endLine), file.lineStart(endLine + 1)];
  const parentheses = [
    { path, start, end: keywordEnd, text: "import (" },
    { path, start: keywordEnd, end: only.node.start, text: "\n\t" },
    { path, start: lineEnd, end: nextLine, text: "\n)\n" },
  ];
  const isApart = !inGroupOf(spec)(only);
  const comesFirst = isApart ? isStandard(spec.path) : spec.path < only.path;
  const offset = comesFirst ? keywordEnd : lineEnd;
  const line = insertAt(path, offset, `\n\t${written(spec)}`);
  if (!isApart) return [...parentheses, line];
  return [...parentheses, { ...line, text: comesFirst ? `${line.text}\n` : `\n${line.text}` }];
}

/** Of the runs of adjacent imports, the one with the path most like the new one. */
function closestBlock(specs: WrittenImport[], spec: ImportSpec): WrittenImport[] {
  const blocks: WrittenImport[][] = [];
  for (const [index, current] of specs.entries()) {
    if (specs[index - 1]?.node.endLine === current.node.line - 1) blocks.at(-1)?.push(current);
    else blocks.push([current]);
  }
  const likeness = (block: WrittenImport[]): number =>
    Math.max(...block.map(({ path }) => sharedSegments(path, spec.path)));
  return blocks.toSorted((a, b) => likeness(b) - likeness(a))[0] ?? [];
}

function sharedSegments(a: string, b: string): number {
  const segments = b.split("/");
  return [...a.split("/"), ""].findIndex((segment, index) => segment !== segments[index]);
}

function inGroupOf(spec: ImportSpec): (other: ImportSpec) => boolean {
  return (other) => isStandard(other.path) === isStandard(spec.path);
}

function written({ path, alias }: ImportSpec): string {
  return alias === undefined ? `"${path}"` : `${alias} "${path}"`;
}
