import PQueue from "p-queue";
import { awaitedLater } from "../../awaited-later.ts";
import type { CompileError } from "../../checker/facts.ts";
import { groupByCause, type Diagnosed } from "./causes.ts";
import { followThrough } from "./follow-through.ts";
import { withFollowUp } from "./follow-up.ts";
import type { Mistake } from "./mistake.ts";
import type { Round } from "./round.ts";
import { repairUses } from "./uses.ts";
import type { Verified } from "./verifier.ts";

/** Words compile errors, verifies their fixes if it may, and makes one mistake of those with one cause. */
export async function diagnoseErrors(errors: CompileError[], round: Round, mayRepair: boolean): Promise<Mistake[]> {
  // Each loads a program of its own, so they take turns.
  const followUps = new PQueue({ concurrency: 1 });
  const verifying: Promise<Diagnosed>[] = [];
  const uses = new Map<string, Diagnosed[]>();
  // In order, so that the same fix claims the same variable name in every run. Verifying need not wait for that.
  for (const error of errors) {
    const found = await round.diagnoser.withinLimits(error, round.context);
    const key = found.diagnosis.changed?.key;
    if (key !== undefined && mayRepair) uses.set(key, [...(uses.get(key) ?? []), found]);
    else if (error.code !== "UnavailableImport") {
      const verified = mayRepair ? fixesOf(found, round, followUps) : Promise.resolve([]);
      verifying.push(awaitedLater(verified.then((fixes) => ({ ...found, verified: fixes }))));
    }
  }
  const diagnosed = await Promise.all(verifying);
  for (const ofOne of uses.values()) diagnosed.unshift(...(await withJointFixes(ofOne, round)));
  return groupByCause(diagnosed, round.view);
}

async function fixesOf({ error, diagnosis }: Diagnosed, round: Round, followUps: PQueue): Promise<Verified[]> {
  const { verifier, revision } = round;
  const verified = await verifier.each(diagnosis.candidates, revision, diagnosis.at);
  const [first] = diagnosis.candidates;
  if (!first || verified.length > 0) return verified;
  return verifier.each(await followUps.add(() => withFollowUp(first, error, round)), revision, diagnosis.at);
}

function withJointFixes(uses: Diagnosed[], round: Round): Promise<Diagnosed[]> {
  const { verifier, revision } = round;
  const errorsOf = (some: Diagnosed[]): CompileError[] => some.map(({ error }) => error);
  return repairUses(uses, {
    revision,
    verify: (candidate, some) => verifier.alone(candidate, revision, some[0]?.diagnosis.at),
    follow: (candidate, some) => followThrough(candidate, errorsOf(some), round),
  });
}
