// One fix for all the uses of a changed declaration.
import { labelOf } from "../../fix/label.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { editsOverlap, orderEdits, type Edit } from "../../syntax/edits.ts";
import type { Revision } from "../load/revision.ts";
import { faultKey } from "./mistake.ts";
import type { Diagnosed } from "./causes.ts";
import type { Verified } from "./verifier.ts";

const MOST_TITLES = 3;
const MOST_CONSEQUENCES = 4;
/** With more uses than this, each is not followed up on its own when their joint fix fails. */
const MOST_USES_FOLLOWED = 12;

export interface Trials {
  revision: Revision;
  verify: (candidate: Candidate, uses: Diagnosed[]) => Promise<Verified | undefined>;
  /** Adds to a candidate the repairs of what it uncovers or leaves of these errors. */
  follow: (candidate: Candidate, uses: Diagnosed[]) => Promise<Candidate | undefined>;
}

/** Verifies the fixes of one declaration's uses together. A use that spoils the joint fix is left out of it. */
export async function repairUses(uses: Diagnosed[], trials: Trials): Promise<Diagnosed[]> {
  const { revision, verify, follow } = trials;
  const attempt = async (of: Diagnosed[], candidates: Candidate[], follows = true): Promise<Verified | undefined> => {
    if (candidates.length === 0) return undefined;
    const joint = joined(candidates, revision);
    const whole = follows ? await follow(joint, of) : joint;
    const verified = whole && (await verify(whole, of));
    return of.every(({ error }) => verified?.clears.has(faultKey(error))) ? verified : undefined;
  };
  const fixable = uses.filter(({ diagnosis }) => diagnosis.candidates.length > 0);
  const nth = (n: number): Candidate[] =>
    fixable.flatMap(({ diagnosis: { candidates } }) => candidates[n] ?? candidates[0] ?? []);
  const ranks = Math.max(0, ...fixable.map(({ diagnosis }) => diagnosis.candidates.length));
  const fixes: Verified[] = [];
  for (let n = 0; n < ranks; n++) fixes.push(...[await attempt(fixable, nth(n))].filter((fix) => fix !== undefined));

  if (fixes.length === 0 && fixable.length > 1) {
    const sound = new Map<Diagnosed, Candidate>();
    for (const use of fixable) {
      for (const candidate of use.diagnosis.candidates)
        if (!sound.has(use) && (await attempt([use], [candidate], fixable.length <= MOST_USES_FOLLOWED)))
          sound.set(use, candidate);
    }
    fixes.push(...[await attempt([...sound.keys()], [...sound.values()])].filter((fix) => fix !== undefined));
  }
  return uses.map((use) => ({ ...use, verified: fixes }));
}

/** The candidates as one. Of two that overlap the first stays, and the other's error is there to be followed up. */
export function joined(candidates: readonly Candidate[], revision: Revision): Candidate {
  const [only, second] = candidates;
  if (only && !second && !editsOverlap(only.edits)) return only;
  const isImportRemoval = (edit: Edit): boolean =>
    edit.text === "" &&
    (revision.sources.file(edit.path)?.root.children.findLast(({ type }) => type === "import_declaration")?.end ?? -1) >
      edit.start;
  const byPath = new Map<string, Edit[]>();
  const add = (edits: Edit[]): boolean => {
    const paths = [...new Set(edits.map(({ path }) => path))];
    if (editsOverlap([...paths.flatMap((path) => byPath.get(path) ?? []), ...edits])) return false;
    for (const edit of edits) byPath.set(edit.path, [...(byPath.get(edit.path) ?? []), edit]);
    return true;
  };
  // An import that is still there when it is no longer used is an error to follow up too.
  const taken = candidates.filter(({ edits }) => add(edits) || add(edits.filter((edit) => !isImportRemoval(edit))));
  return { ...labelOfAll(taken), edits: orderEdits([...byPath.values()].flat()) };
}

export function labelOfAll(candidates: readonly Omit<Candidate, "edits">[]): Omit<Candidate, "edits"> {
  const distinct = (texts: (string | undefined)[]): string[] => [
    ...new Set(texts.filter((text): text is string => Boolean(text))),
  ];
  const titles = distinct(candidates.map(({ title }) => title.replace(/^./, (initial) => initial.toLowerCase())));
  const further = titles.filter((title) => !titles.some((other) => other !== title && other.includes(title)));
  const shown =
    further.length > MOST_TITLES
      ? [...further.slice(0, MOST_TITLES - 1), `make ${further.length - MOST_TITLES + 1} more changes`]
      : further;
  const consequences = distinct(candidates.map(({ consequence }) => consequence)).slice(0, MOST_CONSEQUENCES);
  return { ...labelOf(shown, consequences), isGuess: candidates.some(({ isGuess }) => isGuess) };
}
