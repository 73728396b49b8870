// Shows that a fix neither shares what was a copy, nor copies what must stay one.
import { uncopyablePart } from "../../checker/library.ts";
import type { Tree } from "../../checker/tree.ts";
import { aType } from "../../fix/quote.ts";
import { escapesOf, isWrittenBetween, usageOfArgument, type Usage } from "../../semantic/local-flow.ts";
import { contains } from "../../syntax/span.ts";
import { doubt } from "../doubt.ts";
import type { Rewritten, Trial } from "../edited.ts";
import { ancestorsOf, child, convertedIn, isLocal, nodesOf, quoted, syntaxOf, type Side } from "../trees.ts";

/**
 * `&x` and `x[:]` hand over `x` itself. That could have been meant as a snapshot only if the pointer is kept while
 * `x` is given other values.
 */
export async function pointsAtOriginal(trial: Trial, { before, after }: Rewritten, operand: Tree): Promise<void> {
  const root = variableHolding(operand);
  if (operand.kind === "CompositeLit" || (root && root.token !== variableHolding(before)?.token)) return;
  const code = quoted(trial.after, operand);
  const usage = await usageAt(trial.after, after);
  const declaration = root && isLocal(root.symbol) ? definitionOf(root) : undefined;
  const isCopy = declaration?.parent?.kind === "RangeStmt";
  const isOnlyRead = usage?.writes.length === 0 && escapesOf(usage).length === 0;
  if (isCopy && !isOnlyRead) doubt("The pointer is to the loop's copy, so changes do not reach the original.");
  if (usage && usage.keeps.length + usage.returns.length === 0 && (usage.unknown.length === 0 || !declaration)) return;
  if (after.parent?.kind === "ReturnStmt" && declaration) return;

  const written = syntaxOf(trial.before, before);
  const isWritten = await isWrittenBetween(trial.before.program, written, written);
  const isSeenKept = !usage || usage.keeps.length + usage.returns.length > 0;
  if (isWritten === "yes" || (isSeenKept && (isWritten === "unknown" || !declaration)))
    doubt(`What ${code} is given later shows through the ${after.kind === "SliceExpr" ? "slice" : "pointer"}.`);
}

/** `p` for `*p` shares what was a copy, which only a callee that merely reads cannot tell. */
export async function sharesUnnoticed(
  { before: old, after: side }: Trial,
  { before, after }: Rewritten,
): Promise<void> {
  const usage = await usageAt(side, after);
  if (usage?.writes.length !== 0 || escapesOf(usage).length > 0)
    doubt(`The original is then shared, where ${quoted(old, before)} was a copy.`);
}

export async function mayBeCopied(side: Side, value: Tree): Promise<void> {
  const isFresh = value.kind === "CompositeLit" || value.role === "X";
  const part = value.type && !isFresh ? await uncopyablePart(side.program, value.type) : undefined;
  if (part) doubt(`This copies ${aType(part)}. Check that it is not in use.`);
}

/** What the callee does with a value. Nothing unless it is an argument of a call that is made at once. */
async function usageAt(side: Side, value: Tree): Promise<Usage | undefined> {
  const { parent, role } = value;
  const unused = { writes: [], keeps: [], returns: [], compares: [], unknown: [], isConfined: false };
  if (parent && convertedIn(parent)) return parent.type?.kind === "string" ? unused : usageAt(side, parent);
  if (parent?.kind === "BinaryExpr") return unused;
  if (!parent || role !== "Args" || ["GoStmt", "DeferStmt"].includes(parent.parent?.kind ?? "")) return undefined;
  const builtin = child(parent, "Fun")?.mode === "builtin" ? child(parent, "Fun")?.token : undefined;
  const isSpread = parent.token === "..." && parent.children.at(-1) === value;
  if (builtin) return builtin !== "append" || isSpread ? unused : undefined;
  return usageOfArgument(side.program, syntaxOf(side, value));
}

/** The variable whose own memory holds `x.a[i].b`. Nothing if the way leads through a pointer or a slice. */
export function variableHolding(place: Tree): Tree | undefined {
  if (place.kind === "Ident") return place;
  const outer = child(place, "X");
  return outer && ["struct", "array"].includes(outer.type?.kind ?? "") ? variableHolding(outer) : undefined;
}

/** The identifier that declares a local variable. */
export function definitionOf(use: Tree): Tree | undefined {
  const at = use.symbol?.declaration;
  const scope = at && ancestorsOf(use).find((outer) => contains(outer, at));
  return scope && nodesOf(scope).find(({ kind, start }) => kind === "Ident" && start === at.start);
}
