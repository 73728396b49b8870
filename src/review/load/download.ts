import path from "node:path/posix";
import type { Runner } from "../../runner/runner.ts";
import type { Change } from "../../semantic/change/change.ts";
import { writeOverlayFile } from "./overlay-file.ts";
import { moduleProblem } from "./problems.ts";
import type { Problem } from "../../report/report.ts";
import type { View } from "../scope/views.ts";

/** Gives the views whose modules could be fetched. */
export async function download(views: View[], runner: Runner): Promise<{ views: View[]; problems: Problem[] }> {
  const failed = new Map<string, Problem>();
  for (const view of views.filter(({ reason }) => reason === "host")) {
    const output = await runner.downloadModules({ dir: view.module.dir, env: view.env });
    if (output !== undefined)
      failed.set(view.module.dir, moduleProblem("Go could not fetch what this module needs", output, view));
  }
  return { views: views.filter(({ module }) => !failed.has(module.dir)), problems: [...failed.values()] };
}

/** The base may require other versions. Gives the folders of the modules for which those cannot be had. */
export async function downloadForBase(views: View[], { baseOverlay }: Change, runner: Runner): Promise<Set<string>> {
  const moduleFiles = new Map([...baseOverlay].filter(([name]) => /^go\.(mod|sum|work)$/.test(path.basename(name))));
  const overlayFile = moduleFiles.size > 0 ? await writeOverlayFile(runner, moduleFiles) : undefined;
  const failed = new Set<string>();
  for (const { module, env } of views.filter(({ reason }) => reason === "host")) {
    if ((await runner.downloadModules({ dir: module.dir, env, overlayFile })) !== undefined) failed.add(module.dir);
  }
  return failed;
}
