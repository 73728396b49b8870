import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { inScratch } from "../../support/scratch.ts";
import { execute, type Run } from "./execute.ts";
import type { Program, Sources } from "./generate.ts";
import { afterEdits, completed, isSafe, safeEdits } from "./repair.ts";
import type { Finding, Reviewer } from "./review.ts";

export type Verdict =
  /** The program is not what its scenario claims. This is the generator's fault, and the program is not reviewed. */
  | "faulty"
  /** The review of its batch failed. The other batches still count. */
  | "not reviewed"
  | "no safe fix"
  /** Another finding is left, and the right repair does not fit beside the `safe` fix. */
  | "not compared"
  | "same"
  /** The `safe` fixes print something else than the right repair, or leave no finding and do not compile. */
  | "wrong";

export interface Outcome {
  program: Program;
  verdict: Verdict;
  fault?: string;
  findings: Finding[];
  expected?: string;
  /** The program after its `safe` fixes, and how that ran. */
  fixed?: { sources: Sources; run: Run };
}

/** A program has a few errors, and only the first 1,000 errors of a review get fixes. */
const PROGRAMS_PER_REVIEW = 200;

export async function judge(
  programs: Program[],
  reviewer: Reviewer,
  onProgress?: (done: number) => void,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  while (outcomes.length < programs.length) {
    const batch = programs.slice(outcomes.length, outcomes.length + PROGRAMS_PER_REVIEW);
    outcomes.push(...(await inScratch(async (dir) => judgeBatch(dir, batch, reviewer))));
    onProgress?.(outcomes.length);
  }
  return outcomes;
}

/** Why the run fails, if it does. */
export function failures(outcomes: Outcome[]): string[] {
  const count = (wanted: Verdict): number => outcomes.filter(({ verdict }) => verdict === wanted).length;
  return [
    ...(count("wrong") > 0 ? [`programs with a wrong \`safe\` fix: ${count("wrong")}`] : []),
    ...(count("faulty") > 0 ? [`programs that the generator got wrong: ${count("faulty")}`] : []),
    ...(count("not reviewed") > 0 ? [`programs whose review failed: ${count("not reviewed")}`] : []),
    ...(count("same") + count("wrong") === 0 ? ["no `safe` fix was compared"] : []),
  ];
}

function judgeBatch(dir: string, programs: Program[], reviewer: Reviewer): Outcome[] {
  const run = (some: Program[], sourcesOf: (program: Program) => Sources): Map<Program, Run> =>
    execute(path.join(dir, "build"), new Map(some.map((program) => [program, sourcesOf(program)])));

  // The base of a seeded mistake is empty, or is its right repair.
  const withBase = programs.filter(
    ({ base, right }) => Object.keys(base).length > 0 && !isDeepStrictEqual(base, right),
  );
  const base = run(withBase, (program) => program.base);
  const head = run(programs, (program) => program.head);
  const right = run(programs, (program) => program.right);
  const faults = new Map(programs.map((p) => [p, faultOf(p, base.get(p), head.get(p)!, right.get(p)!)]));

  const sound = programs.filter((program) => !faults.get(program));
  let findings: Map<Program, Finding[]>;
  try {
    findings = reviewer(path.join(dir, "review"), sound);
  } catch (error) {
    return programs.map((program) => ({ program, verdict: "not reviewed", fault: String(error), findings: [] }));
  }
  const editsOf = (program: Program) => safeEdits(findings.get(program) ?? []);
  const isPartial = (program: Program): boolean => !findings.get(program)?.every(isSafe);

  const edited = sound.filter((program) => editsOf(program).length > 0);
  const plain = run(edited, (program) => afterEdits(program, editsOf(program)));
  const unfinished = edited.filter((program) => plain.get(program)?.error && isPartial(program));
  const finished = run(unfinished, (program) => completed(program, editsOf(program)));

  return programs.map((program): Outcome => {
    const expected = right.get(program)?.output;
    const known = { program, findings: findings.get(program) ?? [], expected, fault: faults.get(program) };
    const result = finished.get(program) ?? plain.get(program);
    if (!result) return { ...known, verdict: known.fault ? "faulty" : "no safe fix" };
    const fixed = { sources: (finished.has(program) ? completed : afterEdits)(program, editsOf(program)), run: result };
    if (result.error && isPartial(program)) return { ...known, fixed, verdict: "not compared" };
    return { ...known, fixed, verdict: result.output === expected ? "same" : "wrong" };
  });
}

function faultOf({ expectation }: Program, base: Run | undefined, head: Run, right: Run): string | undefined {
  if (base?.error) return `the base does not compile: ${base.error}`;
  if (right.output === undefined) return `the right repair does not compile: ${right.error}`;
  if (right.output === "") return "the right repair prints nothing";
  if (/^(panic|crash): /m.test(right.output)) return `the right repair fails:\n${right.output}`;
  if (base && base.output !== right.output)
    return `the base prints\n${base.output}and the right repair\n${right.output}`;
  if (expectation === "does not compile") return head.error ? undefined : "the head compiles";
  if (head.error) return `the head does not compile: ${head.error}`;
  const actual = head.output === right.output ? "is correct" : "misbehaves";
  return actual === expectation ? undefined : `the head ${actual}`;
}
