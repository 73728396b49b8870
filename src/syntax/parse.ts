import { methodTypeParameters, withLists, withoutLists } from "./generic-methods.ts";
import { parse, type RawNode } from "./parser.ts";

/**
 * Parses Go so that every index in the tree is a byte offset. tree-sitter counts UTF-16 units,
 * so it is given an ASCII stand-in of the same length in bytes; nodes take their text from the real file.
 */
export function parseGo(bytes: Buffer): RawNode {
  const source = asciiStandIn(bytes);
  const root = parse(source);
  if (!root.hasError) return root;
  const lists = methodTypeParameters(source);
  return withLists(parse(hideNewOfValues(withoutLists(source, lists))), source, lists);
}

function asciiStandIn(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "   ")
    .replace(/'[\xc0-\xff][\x80-\xbf]+'/g, (rune) => "'x'".padEnd(rune.length))
    .replace(/[\x80-\xff]/g, "x");
}

/** The grammar wants a type after `new(` and `make(`. Where a value follows, another name makes it an ordinary call. */
function hideNewOfValues(source: string): string {
  return source.replace(/\b(?:new|make)(?=\()/g, (name, offset: number) => {
    const argument = firstArgument(source, offset + name.length + 1);
    return parse(`var _ ${argument}\n`).hasError ? name.toUpperCase() : name;
  });
}

function firstArgument(source: string, start: number): string {
  const tokens = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\/\/.*|\/\*[^]*?\*\/|[()[\]{},]/g;
  tokens.lastIndex = start;
  let depth = 0;
  for (const { 0: token, index } of source.matchAll(tokens)) {
    if (depth === 0 && (token === "," || token === ")")) return source.slice(start, index).trim();
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
  }
  return "";
}
