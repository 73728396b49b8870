import { isSafe, type Judged } from "../../gate/gate.ts";
import { orderEdits } from "../../syntax/edits.ts";
import { inReportOrder, wordingOf, type Mistake } from "../diagnose/mistake.ts";

/**
 * Makes one mistake of those that repeat each other. It stands at the first place and lists the others.
 * This comes after blame and the settings, so that an old or silenced place hides no new one.
 */
export function foldRepeats(mistakes: readonly Mistake[]): Mistake[] {
  const groups = new Map<Mistake | string, Mistake[]>();
  for (const mistake of inReportOrder(mistakes)) {
    const { rule, wording } = mistake;
    const key = wording.repeatKey === undefined ? mistake : `${rule.name} ${wording.repeatKey}`;
    groups.set(key, [...(groups.get(key) ?? []), mistake]);
  }
  return [...groups.values()].flatMap(([first, ...repeats]) => (first ? [withRepeats(first, repeats)] : []));
}

function withRepeats(first: Mistake, repeats: Mistake[]): Mistake {
  if (repeats.length === 0) return first;
  const wording = wordingOf(first);
  const places = repeats.map((repeat) => ({ at: wordingOf(repeat).at, message: "The same happens here" }));
  return {
    ...first,
    wording: { ...wording, related: [...(wording.related ?? []), ...places] },
    repeatedAt: places.map(({ at }) => at),
    fixes: fixForAll([first, ...repeats]),
  };
}

/** The first fixes were verified together. Their alternatives were not, so those go. */
function fixForAll(mistakes: Mistake[]): Judged[] {
  const fixes = mistakes.flatMap(({ fixes: [recommended] }) => recommended ?? []);
  const leading = fixes.find((fix) => !isSafe(fix)) ?? fixes[0];
  if (!leading) return [];
  return [{ ...leading, wording: undefined, edits: orderEdits(fixes.flatMap(({ edits }) => edits)) }];
}
