// Puts what a wrapper, an accessor or a constant stands for in the place of its use, where that changes nothing.
import { identical } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { aType, quote } from "../../fix/quote.ts";
import { contains } from "../../syntax/span.ts";
import { doubt } from "../doubt.ts";
import { calleeOf, child, childrenAs, nodesOf, quoted, runsCode, type Side } from "../trees.ts";
import { localKey } from "./comparison.ts";
import { hasEffect } from "./effects.ts";
import {
  changesVariable,
  declaringName,
  functionOf,
  operandsOf,
  substituted,
  type Declared,
  type Slot,
} from "./functions.ts";

/** The expression that defines a constant, with the type that the use gave it. */
export async function unfoldConstant(side: Side, use: Tree): Promise<Tree | undefined> {
  const value = use.symbol && valueOf(await declaringName(side, use.symbol));
  const isPlain = value && !nodesOf(value).some(({ token }) => token === "iota");
  return isPlain ? { ...value, role: use.role, type: use.type, constant: use.constant } : undefined;
}

/** What a specification gives to one of its names. */
export function valueOf(name: Tree | undefined): Tree | undefined {
  const [names, values] = [childrenAs(name?.parent, "Names"), childrenAs(name?.parent, "Values")];
  return name && names.length === values.length ? values[names.indexOf(name)] : undefined;
}

/** The one expression or assignment that a function's body is. */
export function soleCodeOf({ children }: Tree): Tree | undefined {
  const [only] = children;
  if (!only || children.length > 1 || nodesOf(only).some(({ kind }) => kind === "FuncLit")) return undefined;
  if (only.kind === "ReturnStmt" || only.kind === "ExprStmt")
    return only.children.length === 1 ? only.children[0] : undefined;
  return only.kind === "IncDecStmt" || (only.kind === "AssignStmt" && only.token !== ":=") ? only : undefined;
}

/** The callee's one expression or assignment, with the call's operands for its parameters. Nothing if it has more. */
export async function unfoldCall(side: Side, call: Tree): Promise<{ code: Tree; callee: Declared } | undefined> {
  const callee = await functionOf(side, calleeOf(call));
  const [code, operands] = callee ? [soleCodeOf(callee.body), operandsOf(call, callee)] : [];
  if (!callee || !code || !operands) return undefined;
  const name = quote(callee.symbol.name);
  const positions = new Map(callee.params.flatMap((param, i) => (param.name ? [[localKey(param.name), i]] : [])));
  const positionOf = (node: Tree): number | undefined => (node.symbol ? positions.get(localKey(node)) : undefined);
  const uses = nodesOf(code).filter((node) => positionOf(node) !== undefined);

  for (const use of uses) {
    const position = positionOf(use) ?? 0;
    const [param, operand] = [callee.params[position], operands[position]];
    if (changesVariable(use)) doubt(`${name} works on a copy of ${quote(use.token)}. Check that this is meant.`);
    if (param?.type && operand && !identical(param.type, operand.type) && !isConvertedAlike(use, param))
      doubt(`${name} makes ${aType(param.type)} of ${quoted(side, operand)}. Check that nothing depends on that.`);
  }
  const [result, second] = callee.results;
  if (result?.type && !identical(second ? call.type : result.type, code.type))
    doubt(`${name} gives its result as ${aType(result.type)}. Check that nothing depends on that.`);

  const isDelayed = call.parent?.kind === "DeferStmt" || call.parent?.kind === "GoStmt";
  if (isDelayed && !onlyForwards(code, uses))
    doubt(
      `${name} reads its values when the call runs, not where it is written. Check that they are the same by then.`,
    );
  await keepsOrder(side, code, uses, operands, positionOf);
  return { code: { ...substituted(code, (node) => operands[positionOf(node) ?? -1]), role: call.role }, callee };
}

/** Whether a parameter goes straight to another of the same type, or from one interface to another. */
function isConvertedAlike(use: Tree, { type }: Slot): boolean {
  const { params = [], variadic } = (use.role === "Args" && child(use.parent, "Fun")?.type) || {};
  const position = childrenAs(use.parent, "Args").indexOf(use);
  const isPacked = variadic && position >= params.length - 1 && use.parent?.token !== "...";
  const wanted = isPacked ? params.at(-1)?.type.elem : params[position]?.type;
  return identical(type, wanted) || (type?.kind === "interface" && wanted?.kind === "interface");
}

/** Whether a call has only parameters and constants for its operands, so that it may be set up early. */
function onlyForwards(call: Tree, uses: Tree[]): boolean {
  const receiver = child(child(call, "Fun"), "X");
  const operands = [...(receiver ? [receiver] : []), ...childrenAs(call, "Args")];
  const copiesReceiver = receiver?.type?.kind === "pointer" && calleeOf(call)?.receiver?.kind !== "pointer";
  const isDirect = calleeOf(call) !== undefined && !copiesReceiver && !child(call, "Fun")?.embedded;
  return isDirect && operands.every((operand) => uses.includes(operand) || operand.constant !== undefined);
}

/** A call evaluates each operand once, in order, before its body. The unfolded code must do the same where that can show. */
async function keepsOrder(
  side: Side,
  code: Tree,
  uses: Tree[],
  operands: Tree[],
  positionOf: (use: Tree) => number | undefined,
): Promise<void> {
  const lastUse = uses.findLast((use) => operands[positionOf(use) ?? -1]?.constant === undefined);
  for (const early of nodesOf(code))
    if (lastUse && early.end <= lastUse.start && runsCode(early) && (await hasEffect(side, early)))
      doubt(`Check that ${quoted(side, early)} may run before the arguments are evaluated.`);

  for (const [position, operand] of operands.entries()) {
    const isRepeated = uses.filter((use) => positionOf(use) === position).length > 1;
    const isInOrder = uses.every((use, i) => i === 0 || (positionOf(use) ?? 0) > (positionOf(uses[i - 1] ?? use) ?? 0));
    // The code's own reads and calls came after all the operands, so they must not stand before the last of them.
    const isAlone = nodesOf(code).every((node) => {
      const reads = runsCode(node) || (node.mode === "variable" && node.role !== "Lhs" && !uses.includes(node));
      return !["&&", "||"].includes(node.token) && (!reads || !lastUse || contains(node, lastUse));
    });
    const isShared = isRepeated && nodesOf(operand).some((node) => runsCode(node) || node.kind === "CompositeLit");
    if (
      isShared ||
      (!(isInOrder && isAlone && uses.some((use) => positionOf(use) === position)) && (await hasEffect(side, operand)))
    )
      doubt(`Check that nothing depends on how often or when ${quoted(side, operand)} is evaluated.`);
  }
}
