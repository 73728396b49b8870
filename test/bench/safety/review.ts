// Lays many programs out as one pull request, each in packages of its own, and has a typemend command review it.
import { spawnSync } from "node:child_process";
import { z } from "zod";
import { commitFiles, writeFiles } from "../../support/scratch.ts";
import { GO_ENV, TRACE_SOURCE } from "./execute.ts";
import type { Program, Sources } from "./generate.ts";

const Edit = z.object({ path: z.string(), start: z.number(), end: z.number(), text: z.string() });
const Fix = z.object({ title: z.string(), safety: z.enum(["safe", "check"]), edits: z.array(Edit) });
const Finding = z.object({ rule: z.string(), path: z.string(), message: z.string(), fixes: z.array(Fix) });
const Report = z.object({ findings: z.array(Finding), problems: z.array(z.object({ message: z.string() })) });

export type Edit = z.infer<typeof Edit>;
export type Finding = z.infer<typeof Finding>;

/** Gives the findings on each program. Their edits name files as the program's sources do. */
export type Reviewer = (dir: string, programs: Program[]) => Map<Program, Finding[]>;

const PROGRAM_FILE = /^(?:third\/dep-v0\.2\.0\/)?p(\d+)\/(.*)$/;

export function commandReviewer([command, ...words]: [string, ...string[]]): Reviewer {
  return (dir, programs) => {
    writeFiles(dir, dependencies(programs));
    const base = commitFiles(dir, { "go.mod": goMod("v0.1.0"), ...ownFiles(programs, "base") });
    const removed = Object.keys(ownFiles(programs, "base")).map((name) => [name, null]);
    commitFiles(dir, { ...Object.fromEntries(removed), "go.mod": goMod("v0.2.0"), ...ownFiles(programs, "head") });

    const { stdout, stderr, status, error } = spawnSync(
      command,
      [...words, "review", "-C", dir, "--base", base, "--no-build", "--json"],
      { encoding: "utf8", maxBuffer: 1 << 28, env: GO_ENV },
    );
    if (error) throw new Error(`could not run ${command}: ${error.message}`);
    if (!stdout.startsWith("{")) throw new Error(`the review gave no JSON, and status ${status}:\n${stderr}`);
    const { findings, problems } = Report.parse(JSON.parse(stdout));
    if (problems.length > 0) throw new Error(`the review had problems:\n${problems.map((p) => p.message).join("\n")}`);
    return new Map(programs.map((program) => [program, findings.flatMap((finding) => partIn(program, finding))]));
  };
}

/** The finding with only its edits to this program, if it stands in the program or its first fix edits it. */
function partIn(program: Program, finding: Finding): Finding[] {
  const isOwn = ({ path }: { path: string }): boolean => PROGRAM_FILE.exec(path)?.[1] === String(program.number);
  if (!isOwn(finding) && !finding.fixes[0]?.edits.some(isOwn)) return [];
  const fixes = finding.fixes.map((fix) => ({
    ...fix,
    edits: fix.edits.filter(isOwn).map((edit) => ({ ...edit, path: edit.path.replace(PROGRAM_FILE, "$2") })),
  }));
  return [{ ...finding, fixes }];
}

function goMod(version: string): string {
  return `module example.com/m

go 1.26

require (
	example.com/dep ${version}
	example.com/trace v0.1.0
)

replace example.com/dep => ./third/dep-${version}

replace example.com/trace => ./third/trace
`;
}

function dependencies(programs: Program[]): Sources {
  const release = (version: string, side: "base" | "head"): Sources => ({
    [`third/dep-${version}/go.mod`]:
      "module example.com/dep\n\ngo 1.26\n\nrequire example.com/trace v0.1.0\n\nreplace example.com/trace => ../trace\n",
    ...filesOf(programs, side, `third/dep-${version}/`, isInDependency),
  });
  return {
    "third/trace/go.mod": "module example.com/trace\n\ngo 1.26\n",
    "third/trace/trace.go": TRACE_SOURCE,
    ...release("v0.1.0", "base"),
    ...release("v0.2.0", "head"),
  };
}

function ownFiles(programs: Program[], side: "base" | "head"): Sources {
  return filesOf(programs, side, "", (program, name) => !isInDependency(program, name));
}

function isInDependency(program: Program, name: string): boolean {
  return program.isUpgrade && !name.startsWith("app/");
}

function filesOf(programs: Program[], side: "base" | "head", prefix: string, keeps: typeof isInDependency): Sources {
  return Object.fromEntries(
    programs.flatMap((program) =>
      Object.entries(program[side])
        .filter(([name]) => keeps(program, name))
        .map(([name, text]) => [`${prefix}p${program.number}/${name}`, text]),
    ),
  );
}
