import { check, tryEdits } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { tidyVariable } from "../../repair/migration/leftovers.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { editsOverlap } from "../../syntax/edits.ts";
import { contains, sameSpan } from "../../syntax/span.ts";
import { editsOfBoth, type Trail } from "./follow-up.ts";
import { faultKey, isImportError } from "./mistake.ts";
import { joined, labelOfAll } from "./uses.ts";

const MOST_STEPS = 6;

/**
 * Adds to a fix the repairs of the errors that it brings, and of those that these bring: a renamed function has other
 * results, and a dropped argument leaves a variable and then an import unused. What an earlier error only hid waits for
 * the next round, unless that was an import: a new import path is of no use without the rest.
 */
export async function followThrough(first: Candidate, own: readonly CompileError[], trail: Trail): Promise<Candidate> {
  const { revision, view, contexts } = trail;
  const program = await revision.program(view);
  const isImport = own.some(isImportError);
  let fix = first;
  for (let step = 0; step < MOST_STEPS && fix.edits.every(({ path }) => revision.sources.isEditable(path)); step++) {
    const { come, gone } = await tryEdits(program, fix.edits, false);
    const cleared = new Set(gone.map(faultKey));
    const open = [
      ...come.filter(({ wasHidden }) => isImport || !wasHidden),
      ...own.filter((error) => !cleared.has(faultKey(error))),
    ];
    if (open.length === 0) break;

    const edited = revision.withEdits(fix.edits);
    try {
      const context = await contexts.of(view, revision, edited);
      const { errors } = await check(context.program);
      const repairs: Candidate[] = [];
      for (const error of errors.filter(({ at }) => open.some((other) => sameSpan(edited.spanBefore(at), other.at)))) {
        const isCovered = repairs.some(({ edits }) => edits.some((edit) => contains(edit, error.at)));
        const repair = isCovered ? undefined : await repairOf(error, context, trail);
        if (repair) repairs.push(repair);
        // Without a repair for this error the fix cannot pass, unless the error was only hidden.
        else if (!isImport && !isCovered && step > 1) return fix;
      }
      if (repairs.length === 0) break;
      const next = joined(repairs, edited);
      const told = repairs.map((repair) =>
        /^Remove the import/.test(repair.title) ? { ...repair, title: "" } : repair,
      );
      fix = { ...labelOfAll([fix, labelOfAll(told)]), edits: editsOfBoth(fix.edits, next.edits, edited) };
    } finally {
      await edited.release(view);
    }
  }
  return fix;
}

async function repairOf(
  error: CompileError,
  context: RuleContext,
  { diagnose }: Trail,
): Promise<Candidate | undefined> {
  const { candidates, changed, borrowsCandidates } = await diagnose(error, context);
  if (changed && !borrowsCandidates && candidates.length <= 1) return candidates[0];
  for (const candidate of [...(await tidyVariable(error, context)), ...candidates]) {
    if (editsOverlap(candidate.edits) || !candidate.edits.every(({ path }) => context.isEditable(path))) continue;
    const { come, gone } = await tryEdits(context.program, candidate.edits, false);
    const isTidy = come.every(({ wasHidden, message }) => wasHidden || message.includes("not used"));
    if (isTidy && gone.some((other) => faultKey(other) === faultKey(error))) return candidate;
  }
  return undefined;
}
