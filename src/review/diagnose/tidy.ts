import { diffArrays } from "diff";
import { gofmt } from "../../checker/declarations.ts";
import type { Program } from "../../checker/program.ts";
import { editsByPath, editsOverlap, type Edit } from "../../syntax/edits.ts";
import type { SourceText } from "../../syntax/source-text.ts";
import { composed } from "../load/offsets.ts";
import type { Revision } from "../load/revision.ts";
import { recommendedEdits, type Mistake } from "./mistake.ts";

/**
 * A longer name moves the column of a literal's values, and a new path its import's place in the list. This adds what
 * gofmt would do after all the first fixes to the nearest of them, in each file that was as gofmt writes it.
 */
export async function formatted(
  mistakes: readonly Mistake[],
  original: Revision,
  program: Program,
): Promise<Mistake[]> {
  const editsOf = new Map(
    mistakes.filter(({ changed }) => changed).map((mistake) => [mistake, mistake.fixes[0]?.edits ?? []]),
  );
  const all = recommendedEdits(mistakes);
  const repaired = original.withEdits(all);
  for (const path of editsByPath([...editsOf.values()].flat()).keys()) {
    const [before, after] = [original, repaired].map(({ sources }) => sources.file(path));
    if (!before || !after) continue;
    const tidying = differences(after, await inOwnLineEndings(program, after));
    if (tidying.length === 0 || (await inOwnLineEndings(program, before)) !== before.bytes.toString()) continue;
    const owners = mistakes.filter(({ fixes }) => fixes[0]?.edits.some((edit) => edit.path === path));
    const [sole, second] = owners;
    if (sole && !second) {
      const edits = editsOf.get(sole) ?? [];
      editsOf.set(sole, [
        ...edits.filter((edit) => edit.path !== path),
        ...composed(editsByPath(edits).get(path) ?? [], tidying, after.bytes),
      ]);
      continue;
    }
    // Blanks alone can go with any one of several fixes.
    for (const edit of tidying.filter(({ text, start, end }) => (text + after.slice(start, end)).trim() === "")) {
      const [early] = repaired.editsBefore([edit]) ?? [];
      if (!early || editsOverlap([...all, early])) continue;
      const distance = (mistake: Mistake): number =>
        Math.min(
          ...(editsOf.get(mistake) ?? [])
            .filter((other) => other.path === path)
            .map(({ start }) => Math.abs(start - early.start)),
        );
      const [nearest] = [...editsOf.keys()].sort((a, b) => Math.sign(distance(a) - distance(b)) || 0);
      if (nearest) editsOf.set(nearest, [...(editsOf.get(nearest) ?? []), early]);
    }
  }
  return mistakes.map((mistake) => {
    const [[first, ...others], edits] = [mistake.fixes, editsOf.get(mistake)];
    return first && edits ? { ...mistake, fixes: [{ ...first, edits }, ...others] } : mistake;
  });
}

async function inOwnLineEndings(program: Program, file: SourceText): Promise<string> {
  const text = file.bytes.toString();
  // Fixes that each take one import can take the last between them.
  const tidy = (await gofmt(program, text)).replace(/\n\nimport \(\)$/m, "").replace(/\r?\n/g, file.newline);
  return text.startsWith("\uFEFF") && !tidy.startsWith("\uFEFF") ? `\uFEFF${tidy}` : tidy;
}

/** The edits that turn a file into a text: of blanks, where only they differ, and otherwise of lines. */
function differences({ path, bytes }: SourceText, text: string): Edit[] {
  const piecesOf = (source: string): string[] => source.match(/[ \t]+|\r?\n|"[^"\n]*"|[^\s"]+|[^]/g) ?? [];
  const linesOf = (source: string): string[] => source.split(/(?<=\n)/);
  const between = (was: string[], now: string[], from: number): (Edit & { old: string })[] => {
    const edits: (Edit & { old: string })[] = [];
    let at = from;
    for (const { added, removed, value } of diffArrays(was, now)) {
      const part = value.join("");
      if ((added || removed) && edits.at(-1)?.end !== at) edits.push({ path, start: at, end: at, text: "", old: "" });
      const last = edits.at(-1);
      if (!added) at += Buffer.byteLength(part);
      if (last && added) last.text += part;
      if (last && removed) Object.assign(last, { end: at, old: last.old + part });
    }
    return edits;
  };
  return between(linesOf(bytes.toString()), linesOf(text), 0)
    .flatMap((hunk) =>
      hunk.old.replace(/\s/g, "") === hunk.text.replace(/\s/g, "")
        ? between(piecesOf(hunk.old), piecesOf(hunk.text), hunk.start)
        : [hunk],
    )
    .map(({ start, end, text: written }) => ({ path, start, end, text: written }));
}
