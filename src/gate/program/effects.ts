import type { Tree } from "../../checker/tree.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import { spanOf } from "../../syntax/span.ts";
import { doubt } from "../doubt.ts";
import { nodesOf, ownNodes, quoted, runsCode, statementOf, type Side } from "../trees.ts";
import type { Comparison } from "./comparison.ts";

export async function hasEffect({ program }: Side, code: Tree): Promise<boolean> {
  for (const node of nodesOf(code).filter(runsCode)) if (!(await hasNoEffect(program, spanOf(node)))) return true;
  return false;
}

/** Shows that operands may go, come and change places. `targets` has the new position of each old one that stays. */
export async function keepEffects(
  c: Comparison,
  olds: Tree[],
  news: Tree[],
  targets: readonly (number | undefined)[],
): Promise<void> {
  const order = targets.filter((target, i) => target !== undefined && olds[i]?.constant === undefined);
  const isInOrder = order.every((target = 0, i) => target > (order[i - 1] ?? -1));
  for (const [i, old] of olds.entries())
    if ((!isInOrder || targets[i] === undefined) && (await hasEffect(c.old, old)))
      doubt(`Check that nothing depends on whether or when ${quoted(c.old, old)} is evaluated.`);
  for (const [i, now] of news.entries())
    if (!targets.includes(i) && (await hasEffect(c.now, now))) doubt(`Check what ${quoted(c.now, now)} does.`);
}

/** Go runs a statement's calls in order, but may read its variables after all of them. So a getter can see an older value. */
export async function readsInTime(side: Side, getter: Tree): Promise<void> {
  for (const later of ownNodes(statementOf(getter)))
    if (later.start >= getter.end && runsCode(later) && (await hasEffect(side, later)))
      doubt(`Check that ${quoted(side, later)} does not change what ${quoted(side, getter)} gives.`);
}
