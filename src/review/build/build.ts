import { resolve } from "node:path";
import path from "node:path/posix";
import type { PackageSummary } from "../../checker/checks.ts";
import type { ModuleOverlays } from "../../checker/module-overlays.ts";
import { compileError } from "../../rules/mismatch/compile-error.ts";
import type { Runner } from "../../runner/runner.ts";
import { lacksCLibrary, parseBuildOutput, type BuildFailure } from "./build-output.ts";
import type { ImportGraph } from "../scope/import-graph.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import { writeOverlayFile } from "../load/overlay-file.ts";
import { goProblem } from "../load/problems.ts";
import type { PackageResult, Problem } from "../../report/report.ts";
import type { Revision } from "../load/revision.ts";
import type { View } from "../scope/views.ts";

export interface BuildRequest {
  runner: Runner;
  graph: ImportGraph;
  modules: ModuleOverlays;
  view: View;
  packages: PackageSummary[];
  /** The import paths of the packages with assembly files. */
  assembled: string[];
  /** The reviewed files with the recommended fixes. */
  repaired: Revision;
  /** The directories that are known not to compile even so. */
  broken: ReadonlySet<string>;
  /** The directories that need a package that could not be loaded. */
  unloaded: readonly string[];
  baseOverlay?: ReadonlyMap<string, Buffer | undefined>;
}

/** What only the compiler or the linker saw is in `caused` and `inherited`, or in `problems` if it has no place. */
export interface Built {
  packages: PackageResult[];
  caused: Mistake[];
  inherited: Mistake[];
  problems: Problem[];
  /** Failures with no place that the base has too, such as an old dependency that this Go does not compile. */
  unanalysed: Problem[];
}

/** Go does not know Node's name for it on Windows. */
const NULL_DEVICE = process.platform === "win32" ? "NUL" : "/dev/null";

const UNCHECKED_C = "Names from C were not checked";
const WITHHELD = { output: "The package has assembly, so without a sandbox its errors are not shown.", errors: [] };

/** What is known without a build. */
export function checkedOnly(packages: PackageSummary[], broken: ReadonlySet<string>): Built {
  return {
    packages: packages.map((summary) => unbuilt(summary, broken)),
    caused: [],
    inherited: [],
    problems: [],
    unanalysed: [],
  };
}

function unbuilt({ importPath, dir, cgoFailure }: PackageSummary, broken: ReadonlySet<string>): PackageResult {
  return { importPath, dir, status: broken.has(dir) ? "failed" : "checked", note: cgoFailure && UNCHECKED_C };
}

/** Runs `go build` on the packages of a host view that have a chance. */
export async function buildView(request: BuildRequest): Promise<Built> {
  const { runner, graph, packages, repaired, broken } = request;
  const blocked = graph.importersOf(broken, { withTests: false });
  const obstacle = ({ dir, buildable, needsCgo }: PackageSummary): string | undefined => {
    if (!buildable) return "It has only tests";
    if (request.unloaded.includes(dir)) return "A package that it needs could not be loaded";
    if (needsCgo && !runner.allowsCgo)
      return `It needs cgo, which is not run on this code without a sandbox. ${UNCHECKED_C}`;
    return blocked.has(dir) ? "A package that it imports does not build" : undefined;
  };
  const tried = packages.filter((summary) => !broken.has(summary.dir) && !obstacle(summary));
  const failures = await goBuild(request, tried, repaired.sources.overlay);
  const real = failures.filter((failure) => !lacksCLibrary(failure));
  const fixedDirs = [...repaired.sources.overlay.keys()].map((file) => path.dirname(file));
  const withFixes = new Set([...fixedDirs, ...graph.importersOf(fixedDirs, { withTests: false })]);
  const stopped = stoppedBy(failures, request);

  const resultOf = (summary: PackageSummary): PackageResult => {
    const known = unbuilt(summary, broken);
    if (!tried.includes(summary)) return broken.has(summary.dir) ? known : { ...known, note: obstacle(summary) };
    const own = failures.find(({ importPath }) => importPath === summary.importPath);
    if (own && real.includes(own)) return { ...known, status: "failed", note: undefined };
    if (own) return { ...known, note: `It needs a C compiler or library that is not installed here. ${UNCHECKED_C}` };
    if (stopped(summary)) return { ...known, note: "A package that it imports does not build" };
    return { ...known, status: withFixes.has(summary.dir) ? "built-with-fixes" : "built", note: undefined };
  };
  return { packages: packages.map(resultOf), ...(await blameFailures(real, tried, request)) };
}

async function goBuild(
  { runner, modules, view, assembled }: BuildRequest,
  packages: PackageSummary[],
  revision: ReadonlyMap<string, Buffer | undefined>,
): Promise<BuildFailure[]> {
  if (packages.length === 0) return [];
  const overlay = modules.forBuild(view.module, revision);
  const args = ["build", "-buildvcs=false", "-o", NULL_DEVICE];
  if (view.tags.length > 0) args.push(`-tags=${view.tags.join(",")}`);
  if (overlay.size > 0) args.push(`-overlay=${await writeOverlayFile(runner, overlay)}`);
  // Go's own default suits pure Go best: it needs no C compiler, and shares the user's build cache.
  const { CGO_ENABLED = "", ...pure } = view.env;
  const env = packages.some(({ needsCgo }) => needsCgo) ? { ...pure, CGO_ENABLED } : pure;
  const dirs = packages.map(({ dir }) => resolve(runner.root, dir));
  const { ok, stderr } = await runner.go([...args, "--", ...dirs], { dir: view.module.dir, env });
  if (ok) return [];
  const failures = parseBuildOutput(stderr, runner.root, view.module.dir).map((failure) =>
    // Like C, assembly can include any local file and have it quoted in an error.
    !runner.allowsCgo && assembled.includes(failure.importPath ?? "") ? { ...failure, ...WITHHELD } : failure,
  );
  return failures.length > 0 ? failures : [{ output: stderr, errors: [] }];
}

/** Whether a failure elsewhere kept a package from being built. One outside the repository may have stopped any. */
function stoppedBy(failures: BuildFailure[], { graph }: BuildRequest): (summary: PackageSummary) => boolean {
  const dirs = failures.map(
    ({ importPath }) => graph.workspace.directories.find((directory) => directory.importPath === importPath)?.dir,
  );
  const importers = graph.importersOf(
    dirs.filter((dir) => dir !== undefined),
    { withTests: false },
  );
  const outside = failures.filter((_, index) => dirs[index] === undefined);
  return ({ dir, needsCgo }) => importers.has(dir) || outside.some((failure) => needsCgo || !lacksCLibrary(failure));
}

async function blameFailures(
  failures: BuildFailure[],
  tried: PackageSummary[],
  request: BuildRequest,
): Promise<Omit<Built, "packages">> {
  const { view, repaired, baseOverlay } = request;
  const isAdded = (file: string): boolean => baseOverlay?.has(file) === true && !baseOverlay.get(file);
  const inBase = (dir: string): boolean =>
    repaired.sources.goFilesIn(dir).some((file) => !file.endsWith("_test.go") && !isAdded(file));
  const before =
    failures.length > 0 && baseOverlay
      ? await goBuild(
          request,
          tried.filter(({ dir }) => inBase(dir)),
          baseOverlay,
        )
      : [];
  const blamed: Omit<Built, "packages"> = { caused: [], inherited: [], problems: [], unanalysed: [] };
  for (const failure of failures) {
    const placed = failure.errors.filter((error) => repaired.sources.file(error.path));
    if (placed.length === 0) {
      const summary = `\`go build\` failed${failure.importPath ? ` on \`${failure.importPath}\`` : ""}`;
      const problem = goProblem(summary, failure.output, view, "Run `go build ./...` to see it for yourself.");
      const isOld = before.some((old) => old.importPath === failure.importPath && old.output === failure.output);
      (isOld ? blamed.unanalysed : blamed.problems).push(problem);
    }
    for (const { path: file, line, column, message } of placed) {
      const start = (repaired.sources.file(file)?.lineStart(line) ?? 0) + column - 1;
      const at = repaired.spanBefore({ path: file, start, end: start });
      const isOld = before.some(({ errors }) => errors.some((old) => old.path === file && old.message === message));
      const mistake = {
        rule: compileError,
        wording: { at, message },
        errors: [{ code: "Build", at, message }],
        fixes: [],
        view,
      };
      (isOld ? blamed.inherited : blamed.caused).push(mistake);
    }
  }
  return blamed;
}
