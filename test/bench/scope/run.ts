// Runs the judge on a seeded sample of one repository's mutants.
import type { Difference } from "./compare.ts";
import { Judge } from "./judge.ts";
import { diffOf, inBatches, inSeededOrder, mutantsOf, type Mutant, type TriedMutant } from "./mutants.ts";

/** A mutant that breaks more than this has nearly everything reviewed, which costs much and shows little. */
const MOST_ERRORS = 40;

export interface Sampling {
  seed: string;
  count: number;
  perReview: number;
  /** Only the kinds whose names start with one of these. */
  kinds?: string[];
  /** Exactly the mutants with these ids, in one review. */
  only?: string[];
  onReview?: (done: number, total: number) => void;
}

export interface Culprit {
  mutants: Mutant[];
  differences: Difference[];
  diff: string;
}

export interface Outcome {
  mutants: TriedMutant[];
  culprits: Culprit[];
  /** Mutants that were passed over for having too many errors. */
  tooBroken: number;
  reviews: number;
  errors: number;
  warnings: number;
}

export function judgeClone(clone: string, sampling: Sampling): Promise<Outcome> {
  return Judge.open(clone, async (judge) => {
    const { mutants, tooBroken } = await sample(judge, sampling);
    const batches = sampling.only ? [mutants] : inBatches(mutants, sampling.perReview);
    const outcome = { mutants, tooBroken, culprits: [], reviews: 0, errors: 0, warnings: 0 };
    for (const batch of batches) {
      const verdict = await judge.judge(batch);
      outcome.errors += verdict.errors;
      outcome.warnings += verdict.warnings;
      for (const culprit of verdict.differences.length > 0 ? await judge.reduce(batch, verdict) : [])
        outcome.culprits.push({ ...culprit, diff: diffOf(judge.original, culprit.mutants) });
      sampling.onReview?.(++outcome.reviews, batches.length);
    }
    return { ...outcome, reviews: batches.length };
  });
}

async function sample(judge: Judge, { seed, count, kinds, only }: Sampling) {
  const all = await mutantsOf(judge.oracle);
  const unknown = only?.find((id) => !all.some((mutant) => mutant.id === id));
  if (unknown !== undefined) throw new Error(`The clone's latest commit has no mutant ${unknown}`);
  const isWanted = ({ id, kind }: Mutant) =>
    only?.includes(id) ?? kinds?.some((start) => kind.startsWith(start)) ?? true;
  const mutants: TriedMutant[] = [];
  let tooBroken = 0;
  for (const mutant of inSeededOrder(all.filter(isWanted), seed)) {
    if (mutants.length === count) break;
    const tried = await judge.try(mutant);
    if (tried.errors > MOST_ERRORS && !only) tooBroken++;
    else mutants.push(tried);
  }
  return { mutants, tooBroken };
}

export function tellCulprit({ mutants, differences, diff }: Culprit): string {
  const title = mutants.map(({ id, kind }) => `${kind} (${id})`).join(" with ");
  return [title, ...differences.map(({ kind, text }) => `  ${kind}: ${text}`), diff].join("\n");
}
