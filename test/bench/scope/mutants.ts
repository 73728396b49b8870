// Chooses mutants, and puts them together into pull requests.
import { createHash } from "node:crypto";
import { createTwoFilesPatch } from "diff";
import type { Edit } from "../../../src/syntax/edits.ts";
import type { Oracle } from "./oracle.ts";
import type { Tree } from "./tree.ts";

export interface Mutant {
  /** It depends only on the edits. */
  id: string;
  kind: string;
  edits: Edit[];
}

/** A mutant with the declarations in which it alone causes an error. */
export interface TriedMutant extends Mutant {
  broken: string[];
}

/** go/types looks for these errors only in a package that has no other, or the mutant touches every file. */
const REVIEWED_ALONE = ["generics: instantiation cycle", "name: package"];

export const mutantsOf = (oracle: Oracle): Promise<Mutant[]> => oracle.ask({ ask: "mutants" });

/** The kinds take turns, so that the rare ones are all used before the common ones fill the count. */
export function inSeededOrder(mutants: Mutant[], seed: string): Mutant[] {
  const turns = new Map<string, number>();
  return mutants
    .map((mutant) => ({ mutant, rank: createHash("sha256").update(`${seed} ${mutant.id}`).digest("hex") }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .map(({ mutant }) => ({ mutant, turn: turns.set(mutant.kind, (turns.get(mutant.kind) ?? 0) + 1).get(mutant.kind) }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ mutant }) => mutant);
}

/** Mutants that compile are kept apart from those that do not, since warnings are compared only on code that compiles. */
export function inBatches(mutants: TriedMutant[], size: number): TriedMutant[][] {
  const batches: TriedMutant[][] = [];
  for (const mutant of mutants) {
    const batch = batches.find((others) => others.length < size && others.every((other) => goTogether(mutant, other)));
    if (batch) batch.push(mutant);
    else batches.push([mutant]);
  }
  return batches;
}

function goTogether(a: TriedMutant, b: TriedMutant): boolean {
  if (REVIEWED_ALONE.includes(a.kind) || REVIEWED_ALONE.includes(b.kind)) return false;
  if ((a.broken.length === 0) !== (b.broken.length === 0)) return false;
  // A declaration that is reviewed for the sake of one mutant would also show the errors of the other.
  if (a.broken.some((declaration) => b.broken.includes(declaration))) return false;
  const touch = (x: Edit, y: Edit) => x.path === y.path && x.start <= y.end && y.start <= x.end;
  return !a.edits.some((edit) => b.edits.some((other) => touch(edit, other)));
}

export const editsOf = (mutants: Mutant[]): Edit[] => mutants.flatMap(({ edits }) => edits);

export function diffOf(original: Tree, mutants: Mutant[]): string {
  const { overlay } = original.with(editsOf(mutants));
  const patches = Object.entries(overlay).map(([name, text]) => {
    const before = original.read(name).toString();
    const source = Object.keys(overlay).find((other) => original.read(other).toString() === text);
    if (text === null) return `removed: ${name}\n`;
    if (source !== undefined) return `added: ${name}, with the text of ${source}\n`;
    return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, text, "", "", { context: 1 }).replace(/^=+\n/, "");
  });
  return patches.join("");
}
