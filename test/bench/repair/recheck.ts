import type { Finding } from "../../../src/report/report.ts";
import { orderEdits, type Edit } from "../../../src/syntax/edits.ts";
import { withEdits } from "../../support/review.ts";
import type { Corpus } from "./corpus.ts";
import type { Outcome } from "./score.ts";
import { keyOf, type Fault } from "./survey.ts";

/**
 * Applies every mutant's first attempt, then every second one and so on, and type-checks each tree. Gives the errors
 * that a fix left or added: all but those on the lines of a finding that the attempt has no fix for.
 */
export function errorsAfterFixes(corpus: Corpus, outcomes: Outcome[]): string[] {
  const paths = outcomes.flatMap(({ mutant, attempts }) => [mutant, ...attempts.flatMap(({ edits }) => edits)]);
  const mutated = new Map(paths.map(({ path }) => [path, corpus.read(path)]));
  const owners = new Map(outcomes.map((outcome) => [keyOf(outcome.mutant), outcome]));
  const rounds = Math.max(0, ...outcomes.map(({ attempts }) => attempts.length));

  return Array.from({ length: rounds }).flatMap((_, round) => {
    const attempts = outcomes.flatMap((outcome) => outcome.attempts[round] ?? []);
    const edits = attempts.flatMap((attempt) => attempt.edits);
    for (const { path } of edits) corpus.original(path);
    corpus.lay({ ...Object.fromEntries(mutated), ...withEdits(edits, (file) => mutated.get(file)!) });

    const isExcused = (error: Fault) => {
      const owner = owners.get(keyOf(error));
      const attempt = owner?.attempts[round];
      if (!owner || !attempt) return owner !== undefined;
      const before = mutated.get(error.path)!.subarray(0, offsetBefore(error, edits));
      const isFixed = ({ fixes }: Finding) => fixes.some((fix) => fix.edits.every((e) => attempt.edits.includes(e)));
      const line = before.toString().split("\n").length;
      return owner.findings.some((finding) => !isFixed(finding) && covers(finding, line));
    };
    // An edit that stays in a function cannot break an importer.
    const isLocal = attempts.every(({ elsewhere }) => elsewhere.length === 0);
    return corpus
      .errors(isLocal ? edits.map(({ path }) => path) : undefined)
      .filter((error) => !isExcused(error))
      .map((error) => {
        const owner = owners.get(keyOf(error));
        const titles = owner?.attempts[round].fixes.map(({ title }) => title).join("; ") ?? "a fix elsewhere";
        return `${error.path}:${owner?.mutant.line ?? error.line}: after ${titles}: ${error.message}`;
      });
  });
}

function covers({ path, line, endLine, related }: Finding, wanted: number): boolean {
  return (line <= wanted && wanted <= endLine) || related.some((place) => place.path === path && place.line === wanted);
}

/** Where an error's place was before the edits. */
function offsetBefore({ path, offset }: Fault, edits: Edit[]): number {
  let growth = 0;
  for (const { start, end, text } of orderEdits(edits.filter((edit) => edit.path === path))) {
    if (offset < start + growth) break;
    if (offset < start + growth + Buffer.byteLength(text)) return start;
    growth += Buffer.byteLength(text) - (end - start);
  }
  return offset - growth;
}
