import type { Finding, Problem, Report } from "../../../src/report/report.ts";
import type { Checkout } from "../replay/checkout.ts";
import { git } from "../replay/history.ts";
import { falseErrors, isError } from "../scope/false-errors.ts";
import { Oracle } from "../scope/oracle.ts";
import { placeName, Tree } from "../scope/tree.ts";
import { timeCommand, type Run } from "../speed/measure.ts";
import { blameFor, isRefusedByGo, OWN_FAULT, type Downloader } from "./modules.ts";
import type { Row } from "./rows.ts";

export interface Tools {
  /** The path of typemend's `cli.js`. */
  cli: string;
  /** The path of the compiled whole-package check. */
  oracle: string;
  downloader: Downloader;
}

/** The latest commits that have one parent, and change a Go file or a `go.mod` that Go reads. */
export function latestCommits(clone: string, count: number): string[] {
  const paths = [":(glob)**/*.go", ":(glob)**/go.mod", ":(exclude,glob)**/testdata/**"];
  const only = ["--no-merges", "--min-parents=1", "--full-history", `--max-count=${count}`];
  return git(clone, "rev-list", ...only, "HEAD", "--", ...paths)
    .split("\n")
    .filter(Boolean);
}

export function runCli(cli: string, cwd: string, ...flags: string[]): Promise<Run> {
  const args = [cli, "review", "--no-build", "--format", "json", ...flags];
  return timeCommand({ program: process.execPath, args, cwd, env: {} });
}

export async function reviewCommit(checkout: Checkout, commit: string, tools: Tools): Promise<Omit<Row, "clone">> {
  const { root } = checkout;
  const parent = git(root, "rev-parse", `${commit}^`).trim();
  const warm = (id: string) => {
    checkout.setTo(id);
    return tools.downloader.warm(root);
  };
  const changesModules = git(root, "diff", "--name-only", parent, commit, "--", ":(glob)**/go.mod") !== "";
  const refused = [...(changesModules ? warm(parent) : []), ...warm(commit)];
  checkout.setTo(commit);

  const run = await runCli(tools.cli, root, "--base", parent);
  const { findings, problems, unanalysed, packages } = reportIn(run);
  const errors = findings.filter(isError);
  // The go command judges an error in a module's own file, and the whole-package check all others.
  const toJudge = errors.filter(({ path }) => !(/(^|\/)go\.mod$/.test(path) && isRefusedByGo(root, path)));
  const wrong =
    toJudge.length > 0
      ? await Oracle.open(tools.oracle, root, (oracle) => falseErrors(oracle, new Tree(root), toJudge))
      : [];
  const blames = problems.map((problem) => blameFor(problem, root, refused));
  const blamedOn = (blame: string) => problems.filter((_, index) => blames[index] === blame).map(tellProblem);
  const isOwnFault = ({ message }: Problem) => OWN_FAULT.test(message);
  return {
    commit,
    subject: git(root, "log", "-1", "--format=%s", commit).trim(),
    packages: packages.length,
    seconds: run.seconds,
    cpuSeconds: run.cpuSeconds,
    megabytes: run.megabytes,
    trueErrors: errors.filter((error) => !wrong.some(({ finding }) => finding === error)).map(tellFinding),
    falseErrors: wrong.map(({ finding, ...place }) => tellFinding({ ...finding, ...place })),
    warnings: findings.filter((finding) => !isError(finding)).map(tellFinding),
    // A fault of ours counts even where it fails nobody's check.
    faults: [...blamedOn("fault"), ...unanalysed.filter(isOwnFault).map(tellProblem)],
    refused: blamedOn("refused"),
    unloadable: blamedOn("unloadable"),
    unanalysed: unanalysed.filter((problem) => !isOwnFault(problem)).map(tellProblem),
  };
}

function reportIn({ stdout, stderr }: Run): Pick<Report, "findings" | "problems" | "unanalysed" | "packages"> {
  try {
    return JSON.parse(stdout);
  } catch {
    const message = `There is no report, which is a typemend bug.\n${stderr.slice(0, 2000)}`;
    return { findings: [], problems: [{ path: ".", message }], unanalysed: [], packages: [] };
  }
}

const tellFinding = (finding: Finding) => `${placeName(finding)}: ${finding.rule}: ${finding.message}`;

const tellProblem = ({ path, message }: Problem) => `${path}: ${message}`;
