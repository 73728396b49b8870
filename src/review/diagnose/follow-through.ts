import { check, tryEdits } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { tidyVariable } from "../../repair/migration/leftovers.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { editsOverlap, type Edit } from "../../syntax/edits.ts";
import type { Node } from "../../syntax/node.ts";
import { contains, sameSpan, type Span } from "../../syntax/span.ts";
import type { Revision } from "../load/revision.ts";
import { editsOfBoth, type Trail } from "./follow-up.ts";
import { faultKey, isImportError } from "./mistake.ts";
import { joined, labelOfAll } from "./uses.ts";

const MOST_STEPS = 6;

/**
 * Adds to a fix the repairs of the errors that it brings, and of those that these bring: a renamed function has other
 * results, and a dropped argument leaves a variable and then an import unused. What an earlier error only hid waits for
 * the next round, unless that was an import: a new import path is of no use without the rest.
 */
export async function followThrough(
  first: Candidate,
  own: readonly CompileError[],
  trail: Trail,
): Promise<Candidate | undefined> {
  const { revision } = trail;
  const program = await revision.program(trail.view);
  const isImport = own.some(isImportError);
  // A guess is wrong if what is done with its result, or passed to it, does not compile.
  const isGuess = first.isGuess === true || first.consequence !== undefined;
  const guessed = isGuess && !isImport ? first.edits.flatMap((edit) => chainAround(edit, revision) ?? []) : [];
  let fix = first;
  for (let step = 0; fix.edits.every(({ path }) => revision.sources.isEditable(path)); step++) {
    const { come, gone } = await tryEdits(program, fix.edits, false);
    const cleared = new Set(gone.map(faultKey));
    const open = [
      ...come.filter(({ wasHidden, at }) => isImport || !wasHidden || guessed.some((chain) => contains(chain, at))),
      ...own.filter((error) => !cleared.has(faultKey(error))),
    ];
    if (open.length === 0) return fix;
    const further = step < MOST_STEPS ? await withRepairs(fix, open, trail) : undefined;
    // A new import path is right even if some uses are left, but a removed import is not.
    if (!further && isImport && first.edits.some(({ text }) => text !== "")) return fix;
    if (!further) {
      const context = await trail.contexts.of(trail.view, revision);
      if (own[0]) context.withheld?.(own[0].at, first.title, `it does not compile: ${open[0]?.message ?? ""}`);
      return undefined;
    }
    fix = further;
  }
  return undefined;
}

/** The selectors and calls that start with an edited name: `a.b(x).c` for `a` or `b`. */
function chainAround(edit: Edit, { sources }: Revision): Node | undefined {
  let node = sources.file(edit.path)?.nodeAt(edit);
  const continues = (part: Node): boolean =>
    part.parent?.type === "selector_expression" || part.parent?.field("function") === part;
  while (node && continues(node)) node = node.parent;
  return node?.type === "selector_expression" || node?.type === "call_expression" ? node : undefined;
}

/** Nothing if none of the open errors has a repair. They are placed as they were before the fix. */
async function withRepairs(fix: Candidate, open: { at: Span }[], trail: Trail): Promise<Candidate | undefined> {
  const { revision, view, contexts } = trail;
  const edited = revision.withEdits(fix.edits);
  try {
    const context = await contexts.of(view, revision, edited);
    const { errors } = await check(context.program);
    const repairs: Candidate[] = [];
    for (const error of errors.filter(({ at }) => open.some((other) => sameSpan(edited.spanBefore(at), other.at)))) {
      const isCovered = repairs.some(({ edits }) => edits.some((edit) => contains(edit, error.at)));
      const repair = isCovered ? undefined : await repairOf(error, context, trail);
      // Imports come and go with any fix, and no title says so.
      if (repair) repairs.push(error.code.endsWith("UnusedImport") ? { ...repair, title: "" } : repair);
    }
    if (repairs.length === 0) return undefined;
    const next = joined(repairs, edited);
    return { ...labelOfAll([fix, next]), edits: editsOfBoth(fix.edits, next.edits, edited) };
  } finally {
    await edited.release(view);
  }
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
  return changed && !borrowsCandidates ? candidates[0] : undefined;
}
