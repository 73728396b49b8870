import path from "node:path/posix";
import { Failure } from "../failure.ts";
import type { Analysis, AnalysisRequest } from "./analysis.ts";
import { buildView, checkedOnly, type Built } from "./build.ts";
import type { Change } from "./change.ts";
import type { Blamed } from "./compare.ts";
import { ignoreMatcher, silencer } from "./filter.ts";
import { FindingWriter } from "./findings.ts";
import { recommendedEdits, type Mistake } from "./mistake.ts";
import { problemOf } from "./problems.ts";
import type { Problem, Report } from "./report.ts";
import type { Review, ReviewRequest } from "./review.ts";

export interface Results {
  request: ReviewRequest;
  head: AnalysisRequest;
  analysis: Analysis;
  blamed: Blamed;
  change?: Change;
  problems: Problem[];
  notChecked: Report["notChecked"];
}

/** Applies the settings to what was found, and words the report before and after the build. */
export async function concludeReview(results: Results): Promise<Review> {
  const { request, head, analysis, blamed, change, notChecked } = results;
  const { sources } = head.original;
  const isSilenced = silencer(request.settings, sources);
  const isIgnored = ignoreMatcher(request.settings);
  const shown = blamed.caused.filter((mistake) => !isSilenced(mistake));
  // The fixes were verified together with those of the mistakes that are left out now.
  const offered = shown.length === analysis.mistakes.length ? shown : await analysis.verifier.settle(shown);
  const causes = new Map(offered.map((mistake, index) => [mistake, blamed.causes.get(shown[index] ?? mistake)]));
  const hostPackages = [...analysis.checked].filter(([view]) => view.reason === "host");

  const reportWith = (built: Built): Report => {
    const writer = new FindingWriter(sources);
    const caused = built.caused.filter((mistake) => !isSilenced(mistake));
    const problems = [...results.problems, ...analysis.problems, ...built.problems];
    return {
      // The build's findings are written last, so that those already posted keep their fingerprints.
      findings: [...writer.write(offered, causes), ...writer.write(caused)].sort((a, b) =>
        a.severity.localeCompare(b.severity),
      ),
      preexisting: writer.write([...blamed.inherited, ...built.inherited].filter((mistake) => !isSilenced(mistake))),
      problems: distinct(problems.filter((problem) => !isIgnored(problem.path))),
      silencedErrors: [...blamed.caused, ...built.caused].filter((mistake) => isError(mistake) && isSilenced(mistake))
        .length,
      packages: built.packages,
      notChecked,
    };
  };

  const failing = dirsWithErrors(analysis.mistakes);
  const unbuilt = hostPackages.flatMap(([, { packages }]) => packages.map((summary) => checkedOnly(summary, failing)));
  const nothingBuilt: Built = { packages: unbuilt, caused: [], inherited: [], problems: [] };

  const build = async (): Promise<Built> => {
    const repaired = head.original.withEdits(recommendedEdits(offered));
    const repairedErrors = new Set(offered.flatMap(({ fixes, errors }) => (fixes.length > 0 ? [errors] : [])));
    const broken = dirsWithErrors(analysis.mistakes.filter(({ errors }) => !repairedErrors.has(errors)));
    const shared = {
      runner: request.runner,
      graph: head.planner.graph,
      repaired,
      broken,
      baseOverlay: change?.baseOverlay,
    };
    const all: Built[] = [];
    for (const [view, { packages, assembled }] of hostPackages) {
      const isAnalysed = !analysis.problems.some((problem) => problem.path === path.join(view.module.dir, "go.mod"));
      const unchanged = { ...nothingBuilt, packages: packages.map((summary) => checkedOnly(summary, failing)) };
      all.push(isAnalysed ? await buildView({ ...shared, view, packages, assembled }) : unchanged);
    }
    return {
      packages: all.flatMap((built) => built.packages),
      caused: all.flatMap((built) => built.caused),
      inherited: all.flatMap((built) => built.inherited),
      problems: all.flatMap((built) => built.problems),
    };
  };

  return {
    report: reportWith(nothingBuilt),
    source: (name) => sources.file(name),
    compilesWith: (edits) => analysis.verifier.together(edits),
    async build() {
      request.onStage?.("build");
      try {
        return reportWith(await build());
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        return reportWith({ ...nothingBuilt, problems: [problemOf(error)] });
      }
    },
  };
}

function isError({ errors }: Mistake): boolean {
  return errors.length > 0;
}

/** The directories whose package proper does not compile on the host. */
function dirsWithErrors(mistakes: readonly Mistake[]): Set<string> {
  const files = mistakes
    .filter(({ view }) => view.reason === "host")
    .flatMap(({ errors }) => errors.map(({ at }) => at.path));
  return new Set(files.filter((file) => !file.endsWith("_test.go")).map((file) => path.dirname(file)));
}

function distinct(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [`${problem.path}\0${problem.message}`, problem])).values()];
}
