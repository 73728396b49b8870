import type { GoObject } from "../checker/facts.ts";
import type { Program } from "../checker/program.ts";
import type { Node } from "../syntax/node.ts";

/** The receiver, parameters, results and local variables that are visible at a node. */
export async function variablesInScope(program: Program, at: Node): Promise<GoObject[]> {
  const declaration = at.file.root.children.find(({ start, end }) => start <= at.start && at.end <= end);
  const earlier = declaration?.descendants("identifier").filter(({ end }) => end <= at.start) ?? [];
  const names = new Set(earlier.map(({ text }) => text));
  const objects = await Promise.all([...names].map((name) => program.lookup(name, at)));
  return objects
    .filter((object) => object !== undefined)
    .filter(({ kind }) => ["local", "param", "receiver", "result"].includes(kind));
}
