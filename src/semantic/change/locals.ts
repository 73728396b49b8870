import type { GoObject } from "../../checker/facts.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";
import { variablesInScope } from "../in-scope.ts";
import { editedLines, substitutesOf } from "./substitutions.ts";
import { tokenLines } from "./tokens.ts";
import { pairOf } from "./uses.ts";

export function topLevelAround(node: Node): Node {
  return node.parent?.parent ? topLevelAround(node.parent) : node;
}

/** The variables that are visible at a place, the nearest first. */
export async function localsAt(program: Program, at: Node): Promise<GoObject[]> {
  return (await variablesInScope(program, at)).sort(
    (a, b) => (b.declaration?.start ?? 0) - (a.declaration?.start ?? 0),
  );
}

/** The local that took the place of one that a name still uses. */
export async function renamedLocal(name: Node, context: RuleContext): Promise<GoObject | undefined> {
  const declared = context.change && topLevelAround(name).field("name");
  const pair = declared && (await pairOf((await context.program.expression(declared))?.object, context.change));
  if (!pair) return undefined;
  const [before = [], after = []] = [pair.was, pair.now].map(({ header, value }) => tokenLines(`${header} ${value}`));
  const lines = editedLines(before, after);
  const heirs = (await localsAt(context.program, name)).flatMap((now) => {
    const definition = after.find((line) => line.includes(now.name));
    const edited = lines.find((line) => line.now === definition);
    const substitute = edited && substitutesOf(name.text, edited).find((entry) => entry.name === now.name);
    return substitute ? [now] : [];
  });
  return heirs.length === 1 ? heirs[0] : undefined;
}
