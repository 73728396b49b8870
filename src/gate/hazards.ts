// What can go wrong in any code that a fix writes, whatever its claim: a number is narrowed, or a nil is followed.
import type { Tree } from "../checker/tree.ts";
import { consequenceOf } from "../fix/loss.ts";
import { isNumber } from "../semantic/kinds.ts";
import { isKnownNotNil } from "../semantic/local-flow.ts";
import { lossOf } from "../semantic/number-range.ts";
import type { Edited, Trial } from "./edited.ts";
import { child, convertedIn, nodesOf, ownNodes, quoted, syntaxOf, textOf, type Side } from "./trees.ts";

export interface Hazard {
  sentence: string;
  /** Words by which to tell that another sentence has said it already. */
  topic: string;
}

/**
 * A sentence for each hazard in the new code. What the author's own statements did already is left out. A migration
 * `namesMembers` of the values at hand, as any code does, so there only a new `*` counts as following a pointer.
 */
export async function hazardsOf(
  trial: Trial,
  { rewritten, added, removed }: Edited,
  namesMembers: boolean,
): Promise<Hazard[]> {
  const { before, after } = trial;
  const old = [...rewritten.flatMap((pair) => ownNodes(pair.before)), ...removed.flatMap(nodesOf)];
  const oldConversions = new Set(old.filter(convertedIn).map((node) => textOf(before, node)));
  const oldFollowed = new Set(old.flatMap((node) => followedBy(node) ?? []).map((node) => textOf(before, node)));
  const isNew = ({ path, start, end }: Tree): boolean =>
    [start, end - 1].some((offset) => {
      const byte = { path, start: offset, end: offset + 1 };
      const origin = trial.spanBefore(byte);
      const isOwn = trial.edits.some(
        (edit) => edit.path === path && edit.start <= origin.start && origin.end <= edit.end,
      );
      return isOwn && trial.isWritten(byte);
    });

  // What a fix declares, it has just checked or parsed to fit.
  const isAuthors = ({ symbol }: Tree): boolean => !symbol?.declaration || !trial.isWritten(symbol.declaration);

  const hazards: Hazard[] = [];
  const inPlace = new Set(rewritten.flatMap((pair) => ownNodes(pair.after)));
  for (const node of [...added.flatMap(nodesOf), ...inPlace].filter(isNew)) {
    const operand = convertedIn(node);
    const loss =
      operand && isAuthors(operand) && !oldConversions.has(textOf(after, node)) && (await narrowing(after, node));
    if (loss) hazards.push({ sentence: loss, topic: loss.includes("fraction") ? "dropped" : loss });
    const followed = followedBy(node);
    const counts =
      followed && (node.kind === "StarExpr" || (!namesMembers && inPlace.has(node) && isAuthors(followed)));
    const risk = counts && !oldFollowed.has(textOf(after, followed)) && (await nilFollowed(after, followed));
    if (risk) hazards.push({ sentence: risk, topic: " nil" });
  }
  return hazards;
}

/** What a conversion between numbers may lose. */
export async function narrowing(side: Side, conversion: Tree): Promise<string | undefined> {
  const operand = convertedIn(conversion);
  const [from, to] = [operand?.type, conversion.type];
  if (!operand || !from || !to || !isNumber(from) || !isNumber(to) || conversion.constant !== undefined)
    return undefined;
  return consequenceOf(await lossOf(side.program, from, to, syntaxOf(side, operand)), from, to);
}

/** The pointer, interface or function that a node follows or calls. */
export function followedBy(node: Tree): Tree | undefined {
  const operand = child(node, node.kind === "CallExpr" ? "Fun" : "X");
  if (!operand?.type || operand.mode === "type" || operand.mode === "builtin") return undefined;
  if (node.kind === "CallExpr") return operand.mode === "variable" ? operand : undefined;
  const follows = ["StarExpr", "SelectorExpr", "SliceExpr"].includes(node.kind);
  return follows && ["pointer", "interface"].includes(operand.type.kind) ? operand : undefined;
}

export async function nilFollowed(side: Side, operand: Tree): Promise<string | undefined> {
  const isSafe = await isKnownNotNil(side.program, syntaxOf(side, operand));
  return isSafe ? undefined : `It panics if ${quoted(side, operand)} is nil.`;
}
