import { diffArrays } from "diff";
import { isName, overlap } from "./tokens.ts";

const MOST_EDITED_LINES = 600;

/** A line of code beside the one that took its place, both as tokens. */
export interface EditedLine {
  was: string[];
  now: string[];
}

/** Pairs each altered line with the new line of its hunk that is most like it. */
export function editedLines(was: string[][], now: string[][]): EditedLine[] {
  const comparator = (a: string[], b: string[]): boolean => a.length === b.length && a.every((t, i) => t === b[i]);
  const parts = diffArrays(was, now, { comparator, maxEditLength: MOST_EDITED_LINES }) ?? [];
  return parts.flatMap(({ removed, value }, index) => {
    const next = parts[index + 1];
    if (!removed || !next?.added) return [];
    return value.flatMap((line, position) => {
      const isOpposite = (other: number): boolean => value.length === next.value.length && other === position;
      const rated = next.value.map((other, at) => ({
        other,
        likeness: overlap(line, other) + (isOpposite(at) ? 0.15 : 0),
      }));
      const [best] = rated.sort((a, b) => b.likeness - a.likeness);
      return best && best.likeness >= 0.55 ? [{ was: line, now: best.other }] : [];
    });
  });
}

/** The names that stand where `name` stood. It is `pure` if only names changed on the line. */
export function substitutesOf(name: string, { was, now }: EditedLine): { name: string; pure: boolean }[] {
  if (!was.includes(name)) return [];
  if (was.length === now.length && was.every((token, i) => token === now[i] || [token, now[i] ?? ""].every(isName))) {
    return now.filter((token, i) => was[i] === name && token !== name).map((token) => ({ name: token, pure: true }));
  }
  return replacedRuns(was, now)
    .filter(({ start, end }) => was.slice(start, end).includes(name))
    .flatMap(({ by }) => by.filter(isName))
    .map((token) => ({ name: token, pure: false }));
}

/** Each run of `was` that is not in `now`, with what stands in its place. A run is empty where tokens were only added. */
export function replacedRuns(was: string[], now: string[]): { start: number; end: number; by: string[] }[] {
  const runs: { start: number; end: number; by: string[] }[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(was, now)) {
    if ((added || removed) && runs.at(-1)?.end !== at) runs.push({ start: at, end: at, by: [] });
    const run = runs.at(-1);
    if (!added) at += value.length;
    if (run && removed) run.end = at;
    if (run && added) run.by.push(...value);
  }
  return runs;
}
