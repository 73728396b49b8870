import { check } from "../../checker/checks.ts";
import { contains } from "../../syntax/span.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { labelOf } from "../../fix/label.ts";
import { proposeInPlace } from "../convert/in-place.ts";
import { mismatchesOf } from "../convert/mismatch.ts";
import type { Verdict } from "./definition.ts";

/** A longer fix would be no suggestion that anyone reads. */
const MOST_USES = 12;

/** The rival of a fix that takes a changed definition back: one fix that keeps it, and repairs all its uses. */
export async function atEveryUse(context: RuleContext, verdicts: Verdict[]): Promise<Candidate[]> {
  const { rivalUses: uses = [], candidate } = verdicts.find((verdict) => verdict.candidate && verdict.rivalUses) ?? {};
  const home = uses[0]?.closest("function_declaration", "method_declaration");
  if (!home || uses.length > MOST_USES) return [];
  const fixes: Candidate[] = [];
  for (const error of (await check(context.program)).errors.filter(({ at }) => contains(home, at))) {
    const mismatch = (await mismatchesOf(error, context)).find(({ node }) => uses.some((use) => contains(node, use)));
    fixes.push(...(mismatch ? await proposeInPlace(mismatch) : []).slice(0, 1));
  }
  const edits = [...new Map(fixes.flatMap((fix) => fix.edits).map((edit) => [JSON.stringify(edit), edit])).values()];
  const titles = new Set(fixes.map(({ title }) => title));
  const title = `${titles.size === 1 ? [...titles].join() : "Keep the definition, and adapt the value"} at each use`;
  const label = labelOf(
    [title],
    fixes.map(({ consequence }) => consequence),
  );
  return fixes.length > 1 ? [{ ...label, edits, wording: candidate?.wording }] : [];
}
