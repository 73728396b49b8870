import path from "node:path/posix";
import { Refusal } from "../../checker/checker.ts";
import { check } from "../../checker/checks.ts";
import type { Problem } from "../../report/report.ts";
import type { Change } from "../../semantic/change/change.ts";
import type { LoadProblem } from "../load/problems.ts";
import type { Revision } from "../load/revision.ts";
import type { ImportGraph } from "../scope/import-graph.ts";

export interface BaseSide {
  change: Change;
  graph: ImportGraph;
  base: Revision;
  /** Fetches the modules that the base requires. Gives the folders of the modules for which that failed. */
  download: () => Promise<Set<string>>;
}

/** The problem as one that does not count, if the base has it too and the change left that code alone. */
export async function asInherited(
  problem: Problem & Partial<LoadProblem>,
  side: BaseSide,
): Promise<Problem | undefined> {
  if (!(await isInherited(problem, side))) return undefined;
  return { path: problem.path, message: `The base has this fault too. ${problem.message}` };
}

/** A problem that arose while the base was analysed. */
export function ofTheBase({ path: at, message }: Problem): Problem {
  const consequence =
    "The base could not be analysed, so an old error may be reported as new, and a new warning on an unchanged line missed.";
  return { path: at, message: `${consequence} ${message}` };
}

async function isInherited({ load }: Problem & Partial<LoadProblem>, side: BaseSide): Promise<boolean> {
  if (!load) return false;
  const { view, unavailable } = load;
  const changed = [...side.change.baseOverlay.keys()];
  const isTouched = unavailable
    ? changed.some((file) => file.endsWith(".go") && unavailable.dirs.includes(path.dirname(file)))
    : changed.some((file) => side.graph.moduleAround(path.dirname(file)) === view.module);
  if (isTouched) return false;
  if ((await side.download()).has(view.module.dir)) return true;
  try {
    const before = await check(await side.base.program({ ...view, host: undefined }));
    return unavailable?.messages.every((message) => before.unavailable.includes(message)) ?? false;
  } catch (error) {
    if (error instanceof Refusal) return true;
    throw error;
  }
}
