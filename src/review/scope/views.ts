import path from "node:path/posix";
import type { Checker, GoModule, Target } from "../../checker/checker.ts";
import type { DeclarationName } from "../../checker/checks.ts";
import type { Settings } from "../../config/settings.ts";
import type { ImportGraph } from "./import-graph.ts";
import type { ReleaseBuild } from "./released/build.ts";
import { releaseTargets } from "./released/targets.ts";
import type { Problem } from "../../report/report.ts";

/** Some packages of one module, on one target. */
export interface View {
  module: GoModule;
  /** Every directory of the module. What is found in one never depends on which others are reviewed. */
  known: string[];
  /** The directories that are to be checked on this target. */
  dirs: string[];
  /** Those of `dirs` whose errors count. */
  review: string[];
  env: Record<string, string>;
  tags: string[];
  /** An `inferred` target is checked only because a file or a release asks for it, and the rest may never have built there. */
  reason: "host" | "settings" | "inferred";
  /** How it differs from the host. */
  label?: string;
  /** For a further target, the module's view on the host. */
  host?: View;
  /** These are reviewed whether the change can affect them or not. */
  wholeDirs?: string[];
  /** Where flow analysis starts, if another revision has decided that. */
  roots?: DeclarationName[];
  /** Has plain `go/types` check each package in one piece, in place of what the change can affect. */
  checksWhole?: boolean;
}

export interface ViewPlan {
  /** Module by module, each with the host's first. Those with a changed file come before the others. */
  views: View[];
  problems: Problem[];
  /** Files that no target compiles. */
  uncovered: string[];
}

export interface Planner {
  checker: Checker;
  graph: ImportGraph;
  settings: Settings;
  confined: boolean;
  /** What the repository's release settings and workflows build. */
  released: ReleaseBuild[];
  /** The files that the change touched, if there is a base. */
  changed?: string[];
}

/** Plans the views that compile every file of these directories. */
export async function planViews(dirs: string[], planner: Planner): Promise<ViewPlan> {
  const { checker, graph, settings, confined } = planner;
  const plan: ViewPlan = { views: [], problems: [], uncovered: [] };
  const ofModule = (module?: string): string[] => dirs.filter((dir) => graph.directory(dir)?.module === module);
  for (const module of graph.workspace.modules) {
    const own = ofModule(module.dir);
    if (own.length === 0) continue;
    const escapes = confined ? escapesOf(module, graph) : [];
    plan.problems.push(...escapes);
    if (escapes.length > 0) continue;
    const { host, extra, uncovered } = await checker.cover(own, settings.tags);
    const known = graph.workspace.directories
      .filter((one) => one.module === module.dir)
      .map(({ dir }) => dir)
      .sort();
    const hostView = { ...viewOf(module, host, host, "host", confined), known };
    const view = (target: Target, reason: View["reason"]): View => ({
      ...viewOf(module, target, host, reason, confined),
      known,
      host: hostView,
    });
    const asked = settings.platforms
      .map((platform) => onPlatform(host, platform))
      .filter((target) => labelOf(target, host));
    const isAsked = (target: Target): boolean =>
      asked.some((other) => labelOf(other, host) === labelOf(target, host) && target.cgo);
    const candidates = releaseTargets(planner.released, host, graph.workspace.directories);
    const choice = { known: [host, ...asked, ...extra], candidates, changed: planner.changed };
    const released = candidates.length > 0 ? await checker.distinguish(choice) : { targets: [], compiled: [] };
    plan.views.push(
      hostView,
      ...asked.map((target) => view(target, "settings")),
      ...[...extra.filter((target) => !isAsked(target)), ...released.targets].map((target) => view(target, "inferred")),
    );
    plan.uncovered.push(...uncovered.filter((file) => !released.compiled.includes(file)));
  }
  const changed = new Set(planner.changed?.map((file) => graph.moduleAround(path.dirname(file))));
  plan.views.sort((a, b) => Number(changed.has(b.module)) - Number(changed.has(a.module)));
  plan.problems.push(...(await withoutModule(ofModule(undefined), planner, plan.uncovered)));
  return plan;
}

function onPlatform(host: Target, platform: string): Target {
  const [goos = host.goos, goarch = host.goarch] = platform.split("/");
  return { ...host, goos, goarch };
}

function viewOf(
  module: GoModule,
  target: Target,
  host: Target,
  reason: View["reason"],
  confined: boolean,
): Omit<View, "known"> {
  const env: View["env"] = { GOOS: target.goos, GOARCH: target.goarch, CGO_ENABLED: target.cgo ? "1" : "0" };
  // Go looks for a go.work in every folder above, also outside the checkout.
  if (module.leftOutOfWork || (confined && module.work === undefined)) env.GOWORK = "off";
  return {
    module,
    dirs: target.dirs,
    review: target.dirs,
    env,
    tags: target.tags,
    reason,
    label: labelOf(target, host),
  };
}

function labelOf(target: Target, host: Target): string | undefined {
  const tags = target.tags.filter((tag) => !host.tags.includes(tag));
  const platform = target.goos === host.goos && target.goarch === host.goarch ? "" : `${target.goos}/${target.goarch}`;
  const cgo = platform || target.cgo ? "" : "CGO_ENABLED=0";
  return [platform, cgo, tags.length > 0 ? `tags ${tags.join(",")}` : ""].filter(Boolean).join(", ") || undefined;
}

function escapesOf(module: GoModule, graph: ImportGraph): Problem[] {
  const links = graph.workspace.escapes.filter((link) => link === module.work || graph.moduleAround(link) === module);
  return [
    ...links.map((link) => ({
      path: link,
      message: "This link leads out of the repository, and such links are not followed. Commit the file itself.",
    })),
    ...module.escapes.map((target) => ({
      path: path.join(module.dir, "go.mod"),
      message:
        `A \`replace\` or \`use\` line leads to \`${target}\`, outside the repository, and such paths are not followed. ` +
        "Require a published version, or move that module into the repository.",
    })),
  ];
}

/** Go files outside every module cannot be analysed, unless they are never built anyway. */
async function withoutModule(dirs: string[], { checker, settings }: Planner, uncovered: string[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const dir of dirs) {
    const coverage = await checker.cover([dir], settings.tags);
    uncovered.push(...coverage.uncovered);
    if (coverage.covered === 0) continue;
    const message =
      "These Go files are in no module. Run `go mod init`, or add the folder to `ignore` in the settings.";
    problems.push({ path: dir, message });
  }
  return problems;
}
