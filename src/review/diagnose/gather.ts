// Findings about changed declarations that must be one.
import type { Candidate } from "../../fix/diagnosis.ts";
import { tryEdits } from "../../checker/checks.ts";
import { editsOverlap } from "../../syntax/edits.ts";
import type { Revision } from "../load/revision.ts";
import { followThrough } from "./follow-through.ts";
import type { Trail } from "./follow-up.ts";
import { faultKey, recommendedEdits, type Mistake } from "./mistake.ts";
import { joined } from "./uses.ts";
import type { Verifier } from "./verifier.ts";

/** A declaration's uses turn up in several rounds and on several targets. Those with a fix are one finding, and the rest one. */
export function byDeclaration(mistakes: readonly Mistake[], original: Revision): Mistake[] {
  const groups = new Map<string | Mistake, Mistake[]>();
  for (const mistake of mistakes) {
    const key = mistake.changed ? `${mistake.changed.key} ${String(mistake.fixes.length > 0)}` : mistake;
    groups.set(key, [...(groups.get(key) ?? []), mistake]);
  }
  return [...groups.values()].flatMap((group) => {
    const fixes = group.flatMap(({ fixes }) => fixes.slice(0, 1));
    return group.length === 1 ? group : asOne(group, fixes.length > 0 ? [joined(fixes, original)] : []);
  });
}

/**
 * Fixes that each compile alone may not together: they overlap, or between them take the last use of an import.
 * Then those that share the file become one fix. `trail` is of the reviewed files.
 */
export async function disentangled(mistakes: Mistake[], trail: Trail, verifier: Verifier): Promise<Mistake[]> {
  const fixed = mistakes.filter(({ changed, fixes }) => changed && fixes.length > 0);
  const edits = recommendedEdits(fixed);
  if (fixed.length < 2 || (await verifier.together(edits))) return mistakes;
  const paths = [...new Set(edits.map(({ path }) => path))];
  const overlapping = paths.filter((path) => editsOverlap(edits.filter((edit) => edit.path === path)));
  const { come } =
    overlapping.length > 0 ? { come: [] } : await tryEdits(await trail.revision.program(trail.view), edits, true);
  const troubled = new Set([...overlapping, ...come.filter(({ wasHidden }) => !wasHidden).map(({ at }) => at.path)]);
  const tangled = fixed.filter(({ fixes }) => fixes[0]?.edits.some(({ path }) => troubled.has(path)));
  if (tangled.length < 2) return mistakes;
  const errors = tangled.flatMap((mistake) => mistake.errors.map((error) => ({ ...error, related: [] })));
  const joint = joined(
    tangled.flatMap(({ fixes }) => fixes.slice(0, 1)),
    trail.revision,
  );
  const whole = await followThrough(joint, errors, trail);
  const verified = whole && (await verifier.alone(whole, trail.revision));
  if (!verified || !tangled.every((mistake) => mistake.errors.every((error) => verified.clears.has(faultKey(error)))))
    return mistakes;
  return [...mistakes.filter((mistake) => !tangled.includes(mistake)), ...asOne(tangled, [verified.fix])];
}

function asOne(mistakes: Mistake[], fixes: Candidate[]): Mistake[] {
  const [first] = mistakes;
  if (!first) return [];
  const others = new Set(
    mistakes.filter(({ changed }) => changed?.key !== first.changed?.key).map(({ wording }) => `${wording.message}.`),
  );
  const explanation = [
    first.wording.explanation,
    ...(others.size > 0 ? ["The same fix follows other changes:", ...others] : []),
  ]
    .filter(Boolean)
    .join(" ");
  return [
    {
      ...first,
      wording: { ...first.wording, explanation: explanation || undefined },
      errors: mistakes.flatMap(({ errors }) => errors),
      onOtherTargets: mistakes.flatMap(({ onOtherTargets = [] }) => onOtherTargets),
      fixes,
    },
  ];
}
