import type { Problem, WithheldFix } from "../report/report.ts";
import type { Review } from "../report/review.ts";
import { RULES } from "../rules/index.ts";
import type { Span } from "../syntax/span.ts";
import { Blame, blameAll } from "./blame/compare.ts";
import { withGenerator } from "./blame/generated.ts";
import { MissingSubmodules } from "./blame/submodules.ts";
import { asInherited, ofTheBase } from "./blame/unanalysed.ts";
import { concludeReview } from "./conclude/conclusion.ts";
import { isEnabled, silencer } from "./conclude/filter.ts";
import { Analysis, type AnalysisRequest } from "./diagnose/analysis.ts";
import { withJudgedFixes } from "./diagnose/judging.ts";
import type { Mistake } from "./diagnose/mistake.ts";
import { downloadForBase } from "./load/download.ts";
import type { Prepared } from "./load/prepared.ts";

/** Runs the rules, and blames the change for what it caused. */
export async function examine(prepared: Prepared): Promise<Review> {
  const { request, original, views, planner, change, selector } = prepared;
  const { runner, settings, onStage } = request;
  let downloaded: Promise<Set<string>> | undefined;
  const download = (): Promise<Set<string>> =>
    (downloaded ??= change ? downloadForBase(prepared.planned, change, runner) : Promise.resolve(new Set()));
  const withheld: WithheldFix[] = [];
  const withhold = ({ path, start }: Span, title: string, reason: string): void => {
    withheld.push({ path, line: original.sources.file(path)?.position(start).line ?? 1, title, reason });
  };
  const isSilenced = silencer(settings, original.sources);
  // A flow can lead out of the folder that was asked for.
  const isSelected = ({ wording }: Mistake): boolean => selector.hasFile(wording.at.path);

  const head: AnalysisRequest = {
    original,
    views,
    planner,
    warningRules: RULES.filter((rule) => rule.severity === "warning").filter((rule) => isEnabled(rule, settings)),
    isChanged: (span) => change?.firstChangedLine(span) !== undefined,
    comparison: change && { change, download },
    oldWarnings: async (...found) => (await blame?.oldWarnings(...found)) ?? new Set(),
    wantsFix: (warning) => !warning.isOld && isSelected(warning) && !isSilenced(warning),
    withheld: request.explainsWithheld ? withhold : undefined,
    isExhaustive: request.isExhaustive,
    onStage,
  };
  const blame = change && new Blame(head, change, download);
  const analysis = await Analysis.run(head);

  const submodules = new MissingSubmodules(prepared.submodules, planner.graph, original.sources);
  const selected = analysis.mistakes.filter(isSelected);
  const unanalysed = selected.flatMap((mistake) => submodules.behindError(mistake) ?? []);
  const mistakes = selected.filter((mistake) => !submodules.behindError(mistake));
  if (blame && mistakes.length > 0) onStage?.("blame");
  const blamed = blame ? await blame.sort(mistakes) : blameAll(mistakes);
  const { caused, inherited } = await withJudgedFixes(blamed, head, analysis.contexts);

  const problems: Problem[] = [];
  const base = blame && { change, graph: planner.graph, base: blame.base, download };
  for (const problem of [...prepared.problems, ...analysis.problems]) {
    const excuse = submodules.behindProblem(problem) ?? (base && (await asInherited(problem, base)));
    if (excuse) unanalysed.push(excuse);
    else problems.push(problem);
  }
  unanalysed.push(...(blame?.problems.map(ofTheBase) ?? []));
  const explained = await Promise.all(caused.map((mistake) => withGenerator(mistake, original, planner.graph)));
  return concludeReview(prepared, analysis, { caused: explained, inherited, problems, unanalysed, withheld });
}
