import { check, tryEdits } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import { quote } from "../../fix/quote.ts";
import { labelOf } from "../../fix/label.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorDiagnosis } from "../../rules/rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { editsByPath, editsOverlap, type Edit } from "../../syntax/edits.ts";
import { contains, sameSpan } from "../../syntax/span.ts";
import { composed } from "../load/offsets.ts";
import type { Revision } from "../load/revision.ts";
import type { View } from "../scope/views.ts";
import type { Contexts } from "./contexts.ts";

/** Where a fix is followed up, and by what. */
export interface Trail {
  revision: Revision;
  view: View;
  contexts: Contexts;
  diagnose: (error: CompileError, context: RuleContext) => Promise<ErrorDiagnosis>;
}

/**
 * An expression with an error has no type, so it may turn out not to suit its place once it is repaired:
 * `w.Write("id " + n)` needs digits, and then bytes. Neither fix compiles alone, so they become one.
 */
export async function withFollowUp(first: Candidate, error: CompileError, trail: Trail): Promise<Candidate[]> {
  const { revision, view, contexts, diagnose } = trail;
  const context = await contexts.of(view, revision);
  if (editsOverlap(first.edits) || !first.edits.every(({ path }) => context.isEditable(path))) return [];
  const { come } = await tryEdits(context.program, first.edits, false);
  const [only] = come;
  if (!only || come.length > 1 || !contains(only.at, error.at) || (await context.program.expression(only.at)))
    return [];

  const edited = revision.withEdits(first.edits);
  try {
    const program = await edited.program(view);
    const outer = (await check(program)).errors.find(({ at }) => sameSpan(edited.spanBefore(at), only.at));
    if (!outer) return [];
    const { candidates } = await diagnose(outer, await contexts.of(view, revision, edited));
    const whole = edited.sources.file(outer.at.path)?.nodeAt(outer.at);
    return candidates.map((second) => ({
      ...labelOfBoth(first, {
        ...second,
        title: whole ? second.title.replace(quote(whole), "the result") : second.title,
      }),
      edits: editsOfBoth(first.edits, second.edits, edited),
    }));
  } finally {
    await edited.release(view);
  }
}

/** A new import stays an edit of its own, so that it counts once with another fix's. */
export function editsOfBoth(first: Edit[], second: Edit[], edited: Revision): Edit[] {
  const imports = second.filter(
    (edit) => edited.sources.file(edit.path)?.nodeAt(edit).closest("import_declaration") && edited.editsBefore([edit]),
  );
  const [earlier, later] = [editsByPath(first), editsByPath(second.filter((edit) => !imports.includes(edit)))];
  const joined = [...new Set([...earlier.keys(), ...later.keys()])].flatMap((path) =>
    composed(earlier.get(path) ?? [], later.get(path) ?? [], edited.sources.file(path)?.bytes ?? Buffer.of()),
  );
  return [...(edited.editsBefore(imports) ?? []), ...joined];
}

function labelOfBoth(first: Candidate, second: Candidate): Omit<Candidate, "edits"> {
  const title = `${first.title}, then ${second.title.replace(/^./, (initial) => initial.toLowerCase())}`;
  return labelOf([title], [first.consequence, second.consequence]);
}
