// Ways to read the checker's typed trees. Kinds and roles are the names that go/ast has.
import type { GoSymbol, Tree } from "../checker/tree.ts";
import { quote } from "../fix/quote.ts";
import type { RuleContext } from "../semantic/context.ts";
import type { Node } from "../syntax/node.ts";
import { preorder } from "../syntax/preorder.ts";
import { doubt } from "./doubt.ts";

/** One revision of the code, on one target. */
export type Side = Pick<RuleContext, "program" | "file">;

export function child(tree: Tree | undefined, role: string): Tree | undefined {
  return tree?.children.find((part) => part.role === role);
}

export function childrenAs(tree: Tree | undefined, role: string): Tree[] {
  return tree?.children.filter((part) => part.role === role) ?? [];
}

export function nodesOf(tree: Tree): Tree[] {
  return preorder(tree, ({ children }) => children);
}

export function ancestorsOf(tree: Tree): Tree[] {
  return preorder(tree, ({ parent }) => (parent ? [parent] : [])).slice(1);
}

/** A statement of a block or clause. A function, a top-level specification and a struct's field count as statements too. */
export function isStatement({ kind, role, parent }: Tree): boolean {
  if (!parent) return kind === "FuncDecl";
  if (kind === "Field") return parent.parent?.kind === "StructType" || parent.parent?.kind === "InterfaceType";
  if (role === "Specs") return !parent.parent;
  return parent.kind === "BlockStmt" ? role === "List" : role === "Body" && parent.kind.endsWith("Clause");
}

export function statementOf(tree: Tree): Tree {
  return [tree, ...ancestorsOf(tree)].find(isStatement) ?? tree;
}

/** A node's children, without the statements that are nested in it. */
export function ownChildren(tree: Tree): Tree[] {
  return tree.children.filter((part) => !isStatement(part));
}

export function ownNodes(statement: Tree): Tree[] {
  return preorder(statement, ownChildren);
}

/** The statements directly inside a node. */
export function nestedStatements(tree: Tree): Tree[] {
  return ownNodes(tree).flatMap(({ children }) => children.filter(isStatement));
}

/** The `x` of `T(x)`. */
export function convertedIn(tree: Tree): Tree | undefined {
  return tree.kind === "CallExpr" && child(tree, "Fun")?.mode === "type" ? child(tree, "Args") : undefined;
}

/** The `x` of `&x`. */
export function addressedIn(tree: Tree): Tree | undefined {
  return tree.kind === "UnaryExpr" && tree.token === "&" ? child(tree, "X") : undefined;
}

/** The identifier that a name or a selector ends in. */
export function nameIn(tree: Tree | undefined): Tree | undefined {
  return tree?.kind === "Ident" ? tree : child(tree, "Sel");
}

/** The declared function or method that a call names. */
export function calleeOf(call: Tree): GoSymbol | undefined {
  const symbol = call.kind === "CallExpr" ? nameIn(child(call, "Fun"))?.symbol : undefined;
  return symbol?.kind === "func" || symbol?.kind === "method" ? symbol : undefined;
}

export function isLocal(symbol: GoSymbol | undefined): boolean {
  return ["local", "param", "receiver", "result", "label"].includes(symbol?.kind ?? "");
}

/** Whether an identifier declares what it names. */
export function isDefinition({ symbol, path, start }: Tree): boolean {
  return symbol?.declaration?.path === path && symbol.declaration.start === start;
}

/** Whether a node calls a function or receives from a channel. A conversion does neither. */
export function runsCode(tree: Tree): boolean {
  if (tree.kind === "UnaryExpr") return tree.token === "<-";
  return tree.kind === "CallExpr" && tree.constant === undefined && !convertedIn(tree);
}

/** Whether two statements are written alike, apart from blanks, comments and the statements nested in them. */
export function isWrittenAlike(a: Tree, b: Tree): boolean {
  const outline = (tree: Tree): string =>
    JSON.stringify(
      ownNodes(tree).map((node) => [node.kind, node.role, node.qualifier, node.token, ownChildren(node).length]),
    );
  return outline(a) === outline(b);
}

export function textOf({ file }: Pick<Side, "file">, { path, start, end, token }: Tree): string {
  return file(path)?.slice(start, end) ?? token;
}

export function quoted(side: Pick<Side, "file">, tree: Tree): string {
  const isBlock = tree.kind !== "FuncLit" && nestedStatements(tree).length > 0;
  const text = textOf(side, tree);
  return quote(isBlock ? text.replace(/\s*\{?\s*\n[^]*/, "") : text);
}

/** The same code as a node of the syntax tree, which the questions about local flow take. */
export function syntaxOf({ file }: Side, tree: Tree): Node {
  return file(tree.path)?.nodeAt(tree) ?? doubt("Check the fix: the code that it edits could not be read.");
}
