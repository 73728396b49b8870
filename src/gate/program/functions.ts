// A declared function, and a call of it, as lists that line up: the receiver is the first parameter and the first operand.
import type { GoType } from "../../checker/go-type.ts";
import { treeAround, type GoSymbol, type Tree } from "../../checker/tree.ts";
import { addressedIn, calleeOf, child, childrenAs, nodesOf, type Side } from "../trees.ts";

export interface Slot {
  /** Nothing if it has none, or `_`. */
  name?: Tree;
  type?: GoType;
}

export interface Declared {
  symbol: GoSymbol;
  params: Slot[];
  results: Slot[];
  isVariadic: boolean;
  declaration: Tree;
  body: Tree;
}

/** The identifier that declares a symbol. Its parent is the function, specification or field. */
export async function declaringName({ program }: Side, { declaration }: GoSymbol): Promise<Tree | undefined> {
  const tree = declaration && (await treeAround(program, declaration));
  return tree && nodesOf(tree).find(({ kind, end }) => kind === "Ident" && end === declaration.end);
}

/** Nothing for a function without a body, such as an interface's method. */
export async function functionOf(side: Side, symbol: GoSymbol | undefined): Promise<Declared | undefined> {
  const name = symbol && (await declaringName(side, symbol));
  const [declaration, body] = [name?.parent, child(name?.parent, "Body")];
  if (!symbol || !name?.type || declaration?.kind !== "FuncDecl" || !body) return undefined;
  const signature = child(declaration, "Type");
  return {
    symbol,
    params: [...slotsIn(child(declaration, "Recv")), ...slotsIn(child(signature, "Params"))],
    results: slotsIn(child(signature, "Results")),
    isVariadic: name.type.variadic ?? false,
    declaration,
    body,
  };
}

function slotsIn(list: Tree | undefined): Slot[] {
  return (list?.children ?? []).flatMap((field) => {
    const [names, written] = [childrenAs(field, "Names"), child(field, "Type")];
    const slots = names.map((name) => ({ name: name.symbol && name, type: name.type ?? written?.type }));
    return slots.length > 0 ? slots : [{ type: written?.type }];
  });
}

/** A node that the source does not have, in the place of one that it has. */
export function madeAt({ path, start, end, role, parent }: Tree, made: Partial<Tree> & Pick<Tree, "kind">): Tree {
  return { path, start, end, role, parent, token: "", children: [], ...made };
}

/** One for each parameter. Variadic arguments are one "Pack". Nothing where one call gives all the arguments. */
export function operandsOf(call: Tree, { params, isVariadic }: Declared): Tree[] | undefined {
  const callee = child(call, "Fun");
  const holder = calleeOf(call)?.kind === "method" ? child(callee, "X") : undefined;
  const receiver = callee && holder && holder.mode !== "type" ? [receiverOf(callee, holder, params[0]?.type)] : [];
  const operands = [...receiver, ...childrenAs(call, "Args")];
  if (operands.some(({ type }) => type?.kind === "tuple")) return undefined;
  if (isVariadic && call.token !== "...")
    operands.push(
      madeAt(call, { kind: "Pack", type: params.at(-1)?.type, children: operands.splice(params.length - 1) }),
    );
  return operands.length === params.length ? operands : undefined;
}

/** Writes out the `&`, the `*` or the embedded fields that a method call implies. */
function receiverOf({ embedded }: Tree, holder: Tree, type: GoType | undefined): Tree {
  const around = (kind: string, token = ""): Tree =>
    madeAt(holder, { kind, token, type, embedded, children: [{ ...holder, role: "X" }] });
  if (embedded) return around("Embedded", embedded.join());
  if ((type?.kind === "pointer") === (holder.type?.kind === "pointer")) return holder;
  return type?.kind === "pointer" ? around("UnaryExpr", "&") : around("StarExpr");
}

/** Whether a use of a variable can change the variable itself, as opposed to what it points to. */
export function changesVariable(use: Tree): boolean {
  const { parent, role, type } = use;
  if (!parent) return false;
  if (role === "Lhs" || parent.kind === "IncDecStmt" || addressedIn(parent)) return true;
  if (parent.kind === "RangeStmt") return role !== "X";
  if (role !== "X" || type?.kind === "pointer" || type?.kind === "interface") return false;
  if (parent.kind === "SliceExpr") return type?.kind === "array";
  if (child(parent, "Sel")?.symbol?.receiver?.kind === "pointer") return true;
  return (parent.kind === "SelectorExpr" || type?.kind === "array") && changesVariable(parent);
}

/** A copy of a tree in which some nodes are replaced. Nodes keep their old parents, which say where they were written. */
export function substituted(tree: Tree, replacementOf: (node: Tree) => Tree | undefined): Tree {
  const replacement = replacementOf(tree);
  if (replacement) return { ...replacement, role: tree.role };
  const children = tree.children.map((part) => substituted(part, replacementOf));
  const pack = tree.token === "..." && children.at(-1)?.kind === "Pack" ? children.pop() : undefined;
  return { ...tree, token: pack ? "" : tree.token, children: [...children, ...(pack?.children ?? [])] };
}

/** A specification without the names that it declares. */
export function withoutNames(spec: Tree): Tree {
  return { ...spec, children: spec.children.filter(({ role }) => role !== "Name" && role !== "Names") };
}
