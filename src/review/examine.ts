import { Failure } from "../failure.ts";
import type { Problem, WithheldFix } from "../report/report.ts";
import type { Review } from "../report/review.ts";
import { RULES } from "../rules/index.ts";
import type { Span } from "../syntax/span.ts";
import { Blame, blameAll } from "./blame/compare.ts";
import { withoutExcused } from "./blame/excuses.ts";
import { withGenerator } from "./blame/generated.ts";
import { MissingSubmodules } from "./blame/submodules.ts";
import { withBuildTag } from "./blame/tagged.ts";
import { asInherited, ofTheBase } from "./blame/unanalysed.ts";
import { missedMistakes } from "./build/recheck.ts";
import { concludeReview, type Examined, type Judged } from "./conclude/conclusion.ts";
import { FindingWriter } from "./conclude/findings.ts";
import { foldRepeats } from "./conclude/repeats.ts";
import { stoppedReview } from "./conclude/stopped.ts";
import { isEnabled, silencer } from "./conclude/filter.ts";
import { withUntidyModules } from "./conclude/untidy.ts";
import { Analysis, type AnalysisRequest } from "./diagnose/analysis.ts";
import { byDeclaration } from "./diagnose/gather.ts";
import { withJudgedFixes } from "./diagnose/judging.ts";
import { wordingOf, type Mistake } from "./diagnose/mistake.ts";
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
  const analysis = new Analysis(head);
  const submodules = new MissingSubmodules(prepared.submodules, planner.graph, original.sources);

  /** Says who is to answer for each mistake: the change, the base, or a submodule that cannot be had. */
  const judge = async (found: Mistake[]): Promise<Judged> => {
    const selected = found.filter(isSelected);
    const unanalysed = selected.flatMap((mistake) => submodules.behindError(mistake) ?? []);
    const own = selected.filter((mistake) => !submodules.behindError(mistake));
    const { mistakes, unanalysed: excused } = await withoutExcused(own, original, planner.graph);
    unanalysed.push(...excused);
    const blamed = blame ? await blame.sort(mistakes) : blameAll(mistakes);
    const { caused, inherited } = await withJudgedFixes(blamed, head, analysis.contexts);
    const explained = await Promise.all(
      caused.map(
        async (mistake) =>
          (await withBuildTag(mistake, original, planner.graph)) ?? withGenerator(mistake, original, planner.graph),
      ),
    );
    return { caused: explained, inherited, unanalysed };
  };

  try {
    await analysis.run();
    if (blame && analysis.mistakes.some(isSelected)) onStage?.("blame");
    const judged = await judge(analysis.mistakes);
    const problems: Problem[] = [];
    const unanalysed = [...judged.unanalysed, ...analysis.unanalysed];
    const base = blame && { change, graph: planner.graph, base: blame.base, download };
    for (const problem of [...prepared.problems, ...analysis.problems]) {
      const excuse = submodules.behindProblem(problem) ?? (base && (await asInherited(problem, base)));
      if (excuse) unanalysed.push(excuse);
      else problems.push(problem);
    }
    unanalysed.push(...(blame?.problems.map(ofTheBase) ?? []));
    const recheck: Examined["recheck"] = async () => {
      const missed = await missedMistakes(prepared, analysis, blame);
      return { ...(await judge(missed.mistakes)), problems: missed.problems };
    };
    const review = await concludeReview(prepared, analysis, { ...judged, problems, unanalysed, withheld, recheck });
    return await withUntidyModules(review, prepared, base);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // Without the checker, no error can be shown to be old, and no set of fixes to compile together.
    const { caused } = blameAll(analysis.mistakes.filter(head.wantsFix));
    const unfixed = byDeclaration(caused, original).map((mistake) => ({
      ...mistake,
      wording: wordingOf(mistake),
      fixes: [],
    }));
    return stoppedReview(error, original.sources, new FindingWriter(original.sources).write(foldRepeats(unfixed)));
  }
}
