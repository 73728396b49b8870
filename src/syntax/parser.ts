import fs from "node:fs/promises";
import { createRequire } from "node:module";

/** What is used of a node. tree-sitter's native and WebAssembly bindings both have it. */
export interface RawNode {
  readonly type: string;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly hasError: boolean;
  readonly namedChildren: RawNode[];
  childForFieldName(name: string): RawNode | null;
  childrenForFieldName(name: string): RawNode[];
}

export type Parse = (source: string) => RawNode;

async function nativeParser(): Promise<Parse> {
  const [{ default: Parser }, { default: go }] = await Promise.all([import("tree-sitter"), import("tree-sitter-go")]);
  const parser = new Parser();
  parser.setLanguage(go);
  return (source) => parser.parse(source).rootNode;
}

export async function webAssemblyParser(): Promise<Parse> {
  const { Parser, Language } = await import("web-tree-sitter");
  const grammar = createRequire(import.meta.url).resolve("tree-sitter-go/tree-sitter-go.wasm");
  await Parser.init();
  const parser = new Parser().setLanguage(await Language.load(new Uint8Array(await fs.readFile(grammar))));
  return (source) => {
    const tree = parser.parse(source);
    if (!tree) throw new Error("tree-sitter gave no tree");
    return tree.rootNode;
  };
}

/**
 * Parses Go. The prebuilt native binding needs a newer libstdc++ than Debian 12 or Ubuntu 22.04 has, and compiling it
 * needs a C++ toolchain. Where neither works, the same grammar runs as WebAssembly, which is slower.
 */
export const parse: Parse = await nativeParser().catch(webAssemblyParser);
