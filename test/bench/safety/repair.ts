// Applies a program's `safe` fixes. What they leave is completed with the right repair, so that the program can run.
import type { Program, Sources } from "./generate.ts";
import { withTidyImports } from "./imports.ts";
import type { Edit, Finding } from "./review.ts";
import type { Gap } from "./template.ts";

export function isSafe({ fixes }: Finding): boolean {
  return fixes[0]?.safety === "safe";
}

/** The edits of the first fixes that are `safe`. An edit that two fixes share counts once. */
export function safeEdits(findings: Finding[]): Edit[] {
  const kept: Edit[] = [];
  for (const { fixes } of findings.filter(isSafe)) {
    const earlier = new Set(kept.map((edit) => JSON.stringify(edit)));
    kept.push(...fixes[0]!.edits.filter((edit) => !earlier.has(JSON.stringify(edit))));
  }
  return kept;
}

/**
 * The head after the edits. A use that they do not touch is not their fault, and is replaced by its right repair.
 * That does not hold once they edit a declaration, since that is meant to repair the uses as they stand.
 */
export function afterEdits(program: Program, edits: Edit[]): Sources {
  const editsOnlyUses = edits.every(({ path }) => path in program.uses);
  return mapFiles(program, edits, (name, text, own) =>
    editsOnlyUses && own.length === 0 ? (program.right[name] ?? text) : applied(text, own),
  );
}

/** The head after the edits, with the right repair in each gap that they do not touch. */
export function completed(program: Program, edits: Edit[]): Sources {
  return mapFiles(program, edits, (name, text, own) => {
    const untouched = (program.gaps[name] ?? []).filter((gap) =>
      own.every((edit) => edit.end < gap.start || edit.start > gap.end),
    );
    return withTidyImports(applied(text, [...own, ...untouched]), program.packages);
  });
}

function mapFiles(
  program: Program,
  edits: Edit[],
  change: (name: string, text: string, own: Edit[]) => string,
): Sources {
  const names = new Set([...Object.keys(program.head), ...edits.map(({ path }) => path)]);
  return Object.fromEntries(
    [...names].map((name) => {
      const own = edits.filter(({ path }) => path === name);
      return [name, change(name, program.head[name] ?? "", own)];
    }),
  );
}

/** Programs are ASCII, so offsets in bytes are offsets in the string. */
function applied(text: string, edits: Gap[]): string {
  let [result, done] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
