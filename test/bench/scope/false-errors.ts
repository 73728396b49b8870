// Which of a report's errors does a check of whole packages not have?
import path from "node:path/posix";
import type { Finding } from "../../../src/report/report.ts";
import type { Edit } from "../../../src/syntax/edits.ts";
import { firstEdits } from "../../support/review.ts";
import type { Oracle, Place, Target } from "./oracle.ts";
import { samePlace, type Tree } from "./tree.ts";

/** Tells the related places that are errors from those that only explain, such as a declaration. */
export const FOLDED_ERROR = /does not compile/;

export interface FalseError extends Place {
  finding: Finding;
}

export const isError = ({ severity }: Finding): boolean => severity === "error";

export const placesOf = (finding: Finding): Place[] => [finding, ...finding.related];

export async function falseErrors(oracle: Oracle, tree: Tree, all: Finding[]): Promise<FalseError[]> {
  const findings = all.filter(isError);
  if (findings.length === 0) return [];
  const demands = await oracle.demands(tree.overlay);
  const named = findings.map(targetOf);
  const answers = new Map<string, Place[]>();

  async function brokenLines(edits: Edit[], target: Target, dir: string): Promise<Place[]> {
    const key = JSON.stringify([edits, target, dir]);
    if (!answers.has(key)) {
      const errors = await oracle.errors(tree.with(edits).overlay, target, [dir]);
      answers.set(
        key,
        errors.flatMap(({ places }) => places).flatMap((place) => tree.linesBefore(edits, place)),
      );
    }
    return answers.get(key)!;
  }

  /** A finding names only the first target that has it, and gathers the uses of a declaration from all targets. */
  async function breaks(place: Place, finding: Finding, edits: Edit[]): Promise<boolean> {
    const dir = path.dirname(place.path);
    const asked = demands.filter((demand) => demand.dir === dir).flatMap(({ choices }) => choices);
    for (const target of [targetOf(finding), {}, ...named, ...asked]) {
      if ((await brokenLines(edits, target, dir)).some((line) => samePlace(line, place))) return true;
    }
    return false;
  }

  /** An error may be hidden until another is repaired, so the fixes for other places are tried too. */
  async function isTrue(place: Place, finding: Finding): Promise<boolean> {
    if (await breaks(place, finding, [])) return true;
    const ofOthers = firstEdits(findings.filter((other) => other !== finding));
    const elsewhere = firstEdits(findings).filter((edit) => !tree.linesOf(edit).some((line) => samePlace(line, place)));
    return (await breaks(place, finding, ofOthers)) || breaks(place, finding, elsewhere);
  }

  /** A finding may stand on the definition that its fix edits, and then lists its errors among the related places. */
  async function standsWell(finding: Finding): Promise<boolean> {
    if (await isTrue(finding, finding)) return true;
    const edited = finding.fixes.flatMap(({ edits }) => edits).flatMap((edit) => tree.linesOf(edit));
    const spans = (line: Place) =>
      line.path === finding.path && finding.line <= line.line && line.line <= finding.endLine;
    const isOnDefinition = edited.some(spans) || (finding.cause !== undefined && spans(finding.cause));
    for (const place of finding.related) {
      if ((isOnDefinition || spans(place)) && (await isTrue(place, finding))) return true;
    }
    return false;
  }

  const wrong: FalseError[] = [];
  for (const finding of findings) {
    if (!(await standsWell(finding))) wrong.push({ path: finding.path, line: finding.line, finding });
    for (const place of finding.related.filter(({ message }) => FOLDED_ERROR.test(message))) {
      if (!(await isTrue(place, finding))) wrong.push({ path: place.path, line: place.line, finding });
    }
  }
  return wrong;
}

/** Reads a label such as `windows/amd64, tags e2e,slow`. */
function targetOf({ target = "" }: Finding): Target {
  return {
    platform: /^\w+\/\w+/.exec(target)?.[0],
    tags: /tags (\S+)/.exec(target)?.[1],
    noCgo: target.includes("CGO_ENABLED=0") || undefined,
  };
}
