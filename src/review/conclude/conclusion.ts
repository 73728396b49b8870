import path from "node:path/posix";
import { Failure } from "../../failure.ts";
import type { Analysis } from "../diagnose/analysis.ts";
import { buildView, checkedOnly, type Built } from "../build/build.ts";
import type { Blamed } from "../blame/compare.ts";
import type { Prepared } from "../load/prepared.ts";
import { ignoreMatcher, silencer } from "./filter.ts";
import { FindingWriter } from "./findings.ts";
import { foldRepeats } from "./repeats.ts";
import { isError, recommendedEdits, type Mistake } from "../diagnose/mistake.ts";
import { problemOf } from "../load/problems.ts";
import type { Problem, Report } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";

export type Judged = Blamed & Pick<Report, "unanalysed">;

export interface Examined extends Judged, Pick<Report, "problems" | "withheld"> {
  /** Finds what the narrow review missed. */
  recheck: () => Promise<Judged & Pick<Report, "problems">>;
}

/** Applies the settings to what was found, and words the report before and after the build. */
export async function concludeReview(prepared: Prepared, analysis: Analysis, blamed: Examined): Promise<Review> {
  const { request, original, notChecked } = prepared;
  const isSilenced = silencer(request.settings, original.sources);
  const isShown = (mistake: Mistake): boolean => !isSilenced(mistake);
  const isIgnored = ignoreMatcher(request.settings);
  const shown = blamed.caused.filter(isShown);
  const fixed = (mistakes: Mistake[]): number => mistakes.filter(({ fixes }) => fixes.length > 0).length;
  // The fixes were verified together with those of the mistakes that are left out now.
  const offered = fixed(shown) === fixed(analysis.mistakes) ? shown : await analysis.verifier.settle(shown);

  let missedByScope = 0;

  const reportWith = (built: Built[]): Report => {
    const writer = new FindingWriter(original.sources, prepared.change);
    const caused = built.flatMap((part) => part.caused);
    // The build's findings are written last, so that those already posted keep their fingerprints.
    const findings = [...writer.write(foldRepeats(offered)), ...writer.write(caused.filter(isShown))];
    const problems = [...blamed.problems, ...built.flatMap((part) => part.problems)];
    const unanalysed = [...blamed.unanalysed, ...built.flatMap((part) => part.unanalysed)];
    return {
      findings: findings.sort((a, b) => a.severity.localeCompare(b.severity)),
      preexisting: writer.write(
        foldRepeats([...blamed.inherited, ...built.flatMap((part) => part.inherited)].filter(isShown)),
      ),
      problems: distinct(problems.filter((problem) => !isIgnored(problem.path))),
      unanalysed: distinct(unanalysed.filter((problem) => !isIgnored(problem.path))),
      exhaustedSearches: analysis.exhausted.size,
      missedByScope,
      withheld: [...new Map(blamed.withheld.map((fix) => [JSON.stringify(fix), fix])).values()],
      silencedErrors: [...blamed.caused, ...caused].filter(isError).filter(isSilenced).length,
      packages: built.flatMap((part) => part.packages),
      notChecked,
    };
  };

  const hosts = prepared.planner.graph.workspace.modules.flatMap((module) =>
    [...analysis.checked].filter(([view]) => view.reason === "host" && view.module === module),
  );
  const unbuilt = (): Built[] =>
    hosts.map(([, { packages }]) => checkedOnly(packages, dirsWithErrors(analysis.mistakes)));
  const report = reportWith(unbuilt());

  const findMissed = async (): Promise<Built> => {
    const { caused, ...others } = await blamed.recheck();
    const settled = await analysis.verifier.settle(caused.filter(isShown), offered);
    missedByScope = caused.flatMap(({ errors }) => errors).length;
    return { ...others, caused: [...settled, ...caused.filter(isSilenced)], packages: [] };
  };
  let rechecked: Promise<Built> | undefined;
  const missedOnce = (): Promise<Built> => (rechecked ??= findMissed());
  let latest = report;
  const recheck = async (): Promise<Report> => (latest = reportWith([await missedOnce(), ...unbuilt()]));

  const build = async (): Promise<Report> => {
    await recheck();
    const missed = await missedOnce();
    const withFixes = [...offered, ...missed.caused.filter(isShown)].filter(({ fixes }) => fixes.length > 0);
    const repairedErrors = new Set(withFixes.map(({ errors }) => errors));
    const shared = {
      runner: request.runner,
      graph: prepared.planner.graph,
      modules: prepared.planner.checker.modules,
      repaired: original.withEdits(recommendedEdits(withFixes)),
      broken: dirsWithErrors(analysis.mistakes.filter(({ errors }) => !repairedErrors.has(errors))),
      baseOverlay: prepared.change?.baseOverlay,
    };
    const built = [missed];
    for (const [view, { packages, assembled, unavailable, unavailableFor }] of hosts) {
      built.push(
        await buildView({
          ...shared,
          view,
          packages,
          assembled,
          unloaded: unavailable.length > 0 ? unavailableFor : [],
        }),
      );
    }
    return reportWith(built);
  };

  /** A stage that meets a limit leaves the report as it was, and says so. */
  const stage = (work: () => Promise<Report>) => (): Promise<Report> => {
    request.onStage?.("build");
    return work().catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      return { ...latest, problems: [...latest.problems, problemOf(error)] };
    });
  };

  return {
    report,
    source: (name) => original.sources.file(name),
    compilesWith: (edits) => analysis.verifier.together(edits),
    recheck: stage(recheck),
    build: stage(build),
  };
}

/** The directories whose package proper does not compile on the host. */
function dirsWithErrors(mistakes: readonly Mistake[]): Set<string> {
  const files = mistakes
    .filter(({ view }) => view.reason === "host")
    .flatMap(({ errors }) => errors.map(({ at }) => at.path));
  return new Set(files.filter((file) => !file.endsWith("_test.go")).map((file) => path.dirname(file)));
}

function distinct(problems: Problem[]): Problem[] {
  return [
    ...new Map(
      problems.map((problem) => [
        `${problem.path}\0${problem.message}`,
        { path: problem.path, message: problem.message },
      ]),
    ).values(),
  ];
}
