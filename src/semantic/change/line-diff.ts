import { diffArrays } from "diff";
import type { SourceText } from "../../syntax/source-text.ts";

/** Past this many added and removed lines, finding the smallest diff takes too long, and the file counts as rewritten. */
const MOST_EDITED_LINES = 4000;

/** Lines that replace others. An end is the line after the last one, so either range may be empty. */
interface Hunk {
  baseStart: number;
  baseEnd: number;
  start: number;
  end: number;
}

/** Two versions of a file, compared line by line. Line endings do not count. */
export class LineDiff {
  private readonly hunks: Hunk[] = [];

  constructor(
    readonly base: SourceText,
    readonly head: SourceText,
  ) {
    const [before, after] = [linesOf(base), linesOf(head)];
    const parts = diffArrays(before, after, { maxEditLength: MOST_EDITED_LINES }) ?? [
      { count: before.length, added: false, removed: true },
      { count: after.length, added: true, removed: false },
    ];
    let [baseLine, line] = [1, 1];
    for (const { count, added, removed } of parts) {
      const hunk = {
        baseStart: baseLine,
        baseEnd: added ? baseLine : baseLine + count,
        start: line,
        end: removed ? line : line + count,
      };
      [baseLine, line] = [hunk.baseEnd, hunk.end];
      if (!added && !removed) continue;
      const last = this.hunks.at(-1);
      if (last?.end === hunk.start) Object.assign(last, { baseEnd: baseLine, end: line });
      else this.hunks.push(hunk);
    }
  }

  /** The first line from `first` to `last` that is new or altered. */
  firstAdded(first: number, last: number): number | undefined {
    const hunk = this.hunks.find(({ start, end }) => start < end && start <= last && first < end);
    return hunk && Math.max(first, hunk.start);
  }

  /** The first line of the base, from `first` to `last`, that was removed or altered. */
  firstRemoved(first: number, last: number): number | undefined {
    const hunk = this.hunks.find(
      ({ baseStart, baseEnd }) => baseStart < baseEnd && baseStart <= last && first < baseEnd,
    );
    return hunk && Math.max(first, hunk.baseStart);
  }

  /** The hunk that removed or altered a line of the base. It is empty for any other line. */
  hunkAt(baseLine: number): Hunk {
    const hunk = this.hunks.find(({ baseStart, baseEnd }) => baseStart <= baseLine && baseLine < baseEnd);
    return hunk ?? { baseStart: 0, baseEnd: 0, start: 0, end: 0 };
  }

  /** The base's lines that a line comes from: one if it is unchanged, else those that its hunk replaced. */
  origin(line: number): { first: number; last: number } {
    const hunk = this.hunks.findLast(({ start }) => start <= line);
    if (hunk && line < hunk.end) return { first: hunk.baseStart, last: hunk.baseEnd - 1 };
    const same = hunk ? line - hunk.end + hunk.baseEnd : line;
    return { first: same, last: same };
  }
}

function linesOf({ bytes }: SourceText): string[] {
  return bytes.length === 0 ? [] : bytes.toString("latin1").split(/\r?\n/);
}
