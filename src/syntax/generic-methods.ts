import { parse, type RawNode } from "./parser.ts";

// The grammar has no type parameters on methods, which came with Go 1.27. So a file is parsed without them,
// each list is parsed as a function's at the same offsets, and the method's node gets it as a child.

/** The offsets of a method's `[T any]`. */
export interface TypeParameterList {
  start: number;
  end: number;
}

export function methodTypeParameters(source: string): TypeParameterList[] {
  return [...source.matchAll(/(?<=^|;)[ \t]*func\s*\([^()]*\)\s*\w+\s*(?=\[)/gm)].flatMap(({ 0: head, index }) => {
    const start = index + head.length;
    let depth = 0;
    for (const { 0: token, index: offset } of source.slice(start).matchAll(/\/\/.*|\/\*[^]*?\*\/|[[\]]/g)) {
      depth += Number(token === "[") - Number(token === "]");
      if (depth === 0) return [{ start, end: start + offset + 1 }];
    }
    return [];
  });
}

export function withoutLists(source: string, lists: TypeParameterList[]): string {
  return lists.reduce((text, { start, end }) => text.slice(0, start).padEnd(end) + text.slice(end), source);
}

/** Puts the lists of `source` back into the tree that was parsed without them. */
export function withLists(root: RawNode, source: string, lists: TypeParameterList[]): RawNode {
  if (lists.length === 0) return root;
  const functions = lists.reduce(
    (text, { start, end }) => `${`${text}func f`.padEnd(start)}${source.slice(start, end)}()\n`,
    "",
  );
  const parsed = parse(functions).namedChildren.flatMap((node) => node.childrenForFieldName("type_parameters"));
  const declarations = root.namedChildren.map((node) => {
    const list = parsed.find(({ startIndex }) => node.startIndex < startIndex && startIndex < node.endIndex);
    if (!list || node.type !== "method_declaration") return node;
    const children = [...node.namedChildren, list].sort((a, b) => a.startIndex - b.startIndex);
    return withChildren(node, children, { type_parameters: list });
  });
  return withChildren(root, declarations);
}

function withChildren(node: RawNode, namedChildren: RawNode[], fields: Partial<Record<string, RawNode>> = {}): RawNode {
  const { type, startIndex, endIndex, hasError } = node;
  return {
    type,
    startIndex,
    endIndex,
    hasError,
    namedChildren,
    childForFieldName: (name) => fields[name] ?? node.childForFieldName(name),
    childrenForFieldName: (name) => (fields[name] ? [fields[name]] : node.childrenForFieldName(name)),
  };
}
