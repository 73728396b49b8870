import * as z from "zod";
import { contains, type Span } from "../syntax/span.ts";
import { MODES, OBJECT_KINDS } from "./facts.ts";
import type { Program } from "./program.ts";
import { list, span, type } from "./schemas.ts";

// Declarations as go/ast has them, with their types. go/query/tree.go and symbol.go explain the fields.

const symbol = z.object({
  kind: z.enum(OBJECT_KINDS),
  name: z.string(),
  package: z.string(),
  owner: z.string(),
  declaration: span.optional(),
  receiver: type.optional(),
});

const treeNode = z.object({
  parent: z.int(),
  kind: z.string(),
  role: z.string(),
  start: z.int(),
  end: z.int(),
  token: z.string(),
  qualifier: z.string().optional(),
  type: type.optional(),
  mode: z.enum(MODES).optional(),
  constant: z.string().optional(),
  symbol: symbol.optional(),
  embedded: z.array(z.string()).optional(),
});

const user = z.object({ at: span, text: z.string(), constants: z.record(z.string(), z.string()) });
const users = z.object({ users: list(user), namesakes: list(symbol) });

export type GoSymbol = z.infer<typeof symbol>;
export type User = z.infer<typeof user>;

export interface Tree extends Span, Omit<z.infer<typeof treeNode>, "parent"> {
  parent?: Tree;
  children: Tree[];
}

const known = new WeakMap<Program, Tree[]>();

/** The top-level declaration around a place. Nothing if the target does not compile its file, or it is huge. */
export async function treeAround(program: Program, { path, start }: Span): Promise<Tree | undefined> {
  const at = { path, start, end: start + 1 };
  const trees = known.get(program) ?? [];
  known.set(program, trees);
  const cached = trees.find((tree) => contains(tree, at));
  if (cached) return cached;
  const nodes: Tree[] = [];
  for (const node of await program.ask("typedTree", { at }, list(treeNode))) {
    const parent = nodes[node.parent];
    const tree: Tree = { ...node, path, parent, children: [] };
    parent?.children.push(tree);
    nodes.push(tree);
  }
  trees.push(...nodes.slice(0, 1));
  return nodes[0];
}

/** The declarations that name a symbol, and the other methods of its name. */
export function usersOf(program: Program, { declaration, name }: GoSymbol): Promise<z.infer<typeof users>> {
  return program.ask("users", { at: declaration, name }, users);
}

/** The files of a symbol's package that have its name, and that only other targets compile. */
export function excludedFilesOf(program: Program, { declaration, name }: GoSymbol): Promise<string[]> {
  return program.ask("excludedFiles", { at: declaration, name }, list(z.string()));
}

/** Whether any interface, in the repository or in what it imports, may have a method of this name. */
export function mayBeAskedFor(program: Program, method: string): Promise<boolean> {
  return program.ask("mayBeAskedFor", { name: method }, z.boolean());
}
