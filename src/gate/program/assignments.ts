// Writes the several ways to read and change a variable in one form, so that they can be compared.
import type { GoType } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { addressedIn, calleeOf, child, childrenAs, nodesOf, runsCode } from "../trees.ts";
import { madeAt } from "./functions.ts";

/** `x = x + y` for `x += y`, and likewise for `x++`. Nothing for any other node, or if `x` has a call in it. */
export function spelledOut(statement: Tree): Tree | undefined {
  const isStep = statement.kind === "IncDecStmt";
  if (!isStep && (statement.kind !== "AssignStmt" || ["=", ":="].includes(statement.token))) return undefined;
  const [place, given] = statement.children;
  const value = given ?? madeAt(statement, { kind: "BasicLit", token: "1", constant: "1", type: place?.type });
  return place && updating(statement, place, statement.token.slice(0, -1), value);
}

/**
 * What a call of `sync/atomic` does to its variable, as plain code: `x` for `x.Load()`, and `x = v` for a statement
 * `atomic.StoreInt64(&x, v)`. A variable of an atomic type is "Held", with the plain type of its value.
 */
export function withoutAtomic(node: Tree): Tree | undefined {
  const call = node.kind === "ExprStmt" ? child(node, "X") : node;
  const callee = call && calleeOf(call);
  if (!call || callee?.package !== "sync/atomic") return undefined;
  const operands = childrenAs(call, "Args");
  const address = callee.kind === "func" ? operands.shift() : undefined;
  const holder = child(child(call, "Fun"), "X");
  const [value] = operands;
  const place = address ? addressedIn(address) : holder && held(holder, value?.type ?? call.type);
  const operation = callee.name.replace(/(Int|Uint|Pointer)\w*$/, "");
  if (!place) return undefined;
  if (node === call && operation === "Load") return place;
  if (node === call)
    return madeAt(node, { kind: "Atomic", token: operation, type: call.type, children: [place, ...operands] });
  if (operation === "Store" && value) return assigning(node, place, value);
  return operation === "Add" && value ? updating(node, place, "+", value) : undefined;
}

function held(holder: Tree, type: GoType | undefined): Tree {
  return madeAt(holder, { kind: "Held", type, children: [holder] });
}

function updating(at: Tree, place: Tree, operator: string, value: Tree): Tree | undefined {
  if (nodesOf(place).some(runsCode)) return undefined;
  const negated = operator === "+" && value.kind === "UnaryExpr" && value.token === "-" && child(value, "X");
  const operand = negated ? { ...negated, type: value.type } : value;
  const children = [
    { ...place, role: "X" },
    { ...operand, role: "Y" },
  ];
  return assigning(
    at,
    place,
    madeAt(at, { kind: "BinaryExpr", token: negated ? "-" : operator, type: place.type, children }),
  );
}

function assigning(at: Tree, place: Tree, value: Tree): Tree {
  const children = [
    { ...place, role: "Lhs" },
    { ...value, role: "Rhs" },
  ];
  return madeAt(at, { kind: "AssignStmt", token: "=", children });
}
