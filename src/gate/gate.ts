// The one place that grants `safe`. It is given a fix that compiles, and tries to prove the fix's claim by comparing
// typed programs. It assumes the worst: what it does not understand is a doubt, and a doubt makes the fix `check`.
import { excludedFilesOf, type Tree } from "../checker/tree.ts";
import type { Candidate } from "../fix/diagnosis.ts";
import { isNumber } from "../semantic/kinds.ts";
import type { SourceText } from "../syntax/source-text.ts";
import type { Span } from "../syntax/span.ts";
import { doubt, doubtOf } from "./doubt.ts";
import { editedStatements, type Edited, type Trial } from "./edited.ts";
import { hazardsOf, type Hazard } from "./hazards.ts";
import { followedImports } from "./imports.ts";
import { proveSameRequirements } from "./module-files.ts";
import { proveOnlyFailure } from "./only-failure.ts";
import { compareWithBase, proveSameImporter, proveSameProgram } from "./program/same-program.ts";
import { convertedIn, isLocal, ownNodes, type Side } from "./trees.ts";
import { proveSameValue } from "./value/same-value.ts";

const MOST_HAZARDS = 3;
const PROVEN = Symbol("proven by the gate");

export type Claim = "the same program" | "the same value" | "only a failure changes";

/** A candidate that may have been through the gate. No other module can write the mark. */
export interface Judged extends Candidate {
  [PROVEN]?: true;
}

export interface Case {
  claim: Claim;
  /** The compile errors that the fix is for, and those of them that are imports which do not resolve. */
  errors: Span[];
  unresolved: Span[];
  /** The fix on each target in turn, that of its finding first. Only as many are loaded as the proof needs. */
  trials: (() => Promise<Trial>)[];
}

export function isSafe(fix: Judged): boolean {
  return fix[PROVEN] === true && fix.consequence === undefined;
}

/** Gives the candidate as `safe`, or with a sentence on what to check. A sentence of its own can only lower it. */
export async function judge(candidate: Candidate, claimed: Case): Promise<Judged> {
  const unproven = candidate.consequence ?? (await doubtOf(() => proveOnEveryTarget(candidate, claimed)));
  if (unproven === undefined) return { ...candidate, [PROVEN]: true };
  const hazards = claimed.claim === "only a failure changes" ? [] : await hazardsIn(claimed);
  const further = hazards.filter(({ topic }) => !unproven.includes(topic)).map(({ sentence }) => sentence);
  return { ...candidate, consequence: [unproven, ...[...new Set(further)].slice(0, MOST_HAZARDS)].join(" ") };
}

/** The same for a fix that tidies this `go.mod` and its `go.sum`, which are no typed program. */
export async function judgeTidying(candidate: Candidate, goMod: SourceText): Promise<Judged> {
  const consequence = await doubtOf(() =>
    Promise.resolve(candidate.edits).then((edits) => proveSameRequirements(edits, goMod)),
  );
  return consequence === undefined ? { ...candidate, [PROVEN]: true } : { ...candidate, consequence };
}

/** A proof stops at its first doubt, but the author should hear of every hazard. */
async function hazardsIn({ claim, trials: [load] }: Case): Promise<Hazard[]> {
  const hazards: Hazard[] = [];
  const trial = await load?.();
  if (trial)
    await doubtOf(async () =>
      hazards.push(...(await hazardsOf(trial, await editedIn(trial), claim === "the same program"))),
    );
  return hazards;
}

/** One target speaks for all, unless the fix or its proof touches a file that this target does not compile. */
async function proveOnEveryTarget({ edits }: Candidate, claimed: Case): Promise<void> {
  const needed = new Set(edits.map(({ path }) => path));
  const seen = new Set<string>();
  const read: Side[] = [];
  for (const load of claimed.trials) {
    const { excluded, sides } = await prove(await load(), claimed);
    read.push(...sides);
    for (const path of excluded) needed.add(path);
    for (const path of needed) if (!seen.has(path) && (await isCompiled(read, path))) seen.add(path);
    if (seen.size === needed.size) return;
  }
  doubt("Other targets compile other code for this, which could not be compared. Check the fix there too.");
}

interface Proof {
  /** The revisions that it read. */
  sides: Side[];
  /** The files of other targets that could make it come out otherwise. */
  excluded: Iterable<string>;
}

async function prove(trial: Trial, { claim, errors, unresolved }: Case): Promise<Proof> {
  const edited = await editedIn(trial);
  const imports = new Map((await pathsIn(trial)).map((path) => [path, followedImports(trial, path, unresolved)]));
  const followed = new Map([...imports.values()].flatMap((paths) => [...paths]));
  const { change } = trial.after;
  const isOnlyImports = [edited.rewritten, edited.added, edited.removed].every(({ length }) => length === 0);
  if (isOnlyImports && (followed.size === 0 || !change)) return { sides: [trial.after], excluded: [] };

  if (claim === "the same program") {
    if (!change) doubt("There is no base to compare with. Check that the code does what it did.");
    const comparison = await compareWithBase(trial, change, followed);
    await proveSameProgram(comparison, edited);
    for (const [path, paths] of imports)
      if (paths.size > 0) await proveSameImporter(comparison, trial, path, [...paths.values()]);
    return { sides: [trial.after, comparison.old], excluded: comparison.excluded };
  }
  if (claim === "the same value") await proveSameValue(trial, edited, errors);
  else await proveOnlyFailure(trial, edited);
  return { sides: [trial.after], excluded: await otherDeclarationsOf(trial, edited) };
}

/** A conversion that loses nothing here may narrow where another file declares its operand or its place. */
async function otherDeclarationsOf({ after }: Trial, { rewritten }: Edited): Promise<string[]> {
  const converts = (nodes: Tree[]): boolean =>
    nodes.some((node) => convertedIn(node) && node.type && isNumber(node.type));
  const symbols = rewritten
    .map((statement) => ownNodes(statement.after))
    .filter(converts)
    .flatMap((nodes) => nodes.flatMap(({ symbol }) => symbol ?? []))
    .filter((symbol) => !isLocal(symbol) && symbol.declaration && after.file(symbol.declaration.path));
  return (await Promise.all(symbols.map((symbol) => excludedFilesOf(after.program, symbol)))).flat();
}

/** The edited files that the trial's target compiles. */
async function pathsIn({ edits, after }: Trial): Promise<string[]> {
  const paths = [...new Set(edits.map(({ path }) => path))];
  const compiled = await Promise.all(paths.map((path) => isCompiled([after], path)));
  return paths.filter((_, i) => compiled[i]);
}

async function editedIn(trial: Trial): Promise<Edited> {
  const files: Edited[] = [];
  for (const path of await pathsIn(trial)) files.push(await editedStatements(trial, path));
  return {
    rewritten: files.flatMap(({ rewritten }) => rewritten),
    added: files.flatMap(({ added }) => added),
    removed: files.flatMap(({ removed }) => removed),
  };
}

async function isCompiled(sides: Side[], path: string): Promise<boolean> {
  for (const { program } of sides) if ((await program.file({ path, start: 0, end: 0 })).package !== "") return true;
  return false;
}
