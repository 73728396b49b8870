import type { Problem } from "../../report/report.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import type { Revision } from "../load/revision.ts";
import type { ImportGraph } from "../scope/import-graph.ts";
import { IgnoredOutputs } from "./ignored-outputs.ts";
import { behindTestTag } from "./tagged.ts";

/** Takes out the errors that the repository's own build does not have, since it generates files or sets a tag first. */
export async function withoutExcused(
  mistakes: readonly Mistake[],
  revision: Revision,
  graph: ImportGraph,
): Promise<{ mistakes: Mistake[]; unanalysed: Problem[] }> {
  const outputs = new IgnoredOutputs(revision, graph);
  const excuses = await Promise.all(
    mistakes.map(async (mistake) => (await outputs.behind(mistake)) ?? behindTestTag(mistake, revision, graph)),
  );
  return {
    mistakes: mistakes.filter((_, index) => !excuses[index]),
    unanalysed: excuses.filter((excuse) => excuse !== undefined),
  };
}
