import path from "node:path/posix";
import { awaitedLater } from "../../awaited-later.ts";
import type { Program } from "../../checker/program.ts";
import type { Warning, WarningRule } from "../../rules/rule.ts";
import type { View } from "../scope/views.ts";
import { best } from "./causes.ts";
import { asReviewed, faultKey, type Mistake } from "./mistake.ts";
import type { Round } from "./round.ts";

export interface WarningRequest {
  warningRules: WarningRule[];
  /** Picks the warnings that the base had too, from those found in one program. */
  oldWarnings?: (warnings: Mistake[], view: View, program: Program) => Promise<Set<Mistake>>;
  /** Whether a warning gets fixes. Compile errors always do, because the flow analysis needs them repaired. */
  wantsFix: (warning: Mistake) => boolean;
}

/** Finds the mistakes that compile. They are blamed first, so that only those that will be shown get fixes. */
export async function findWarnings(
  round: Round,
  request: WarningRequest,
  isFirst: (key: string) => boolean,
): Promise<Mistake[]> {
  const { view, revision, context, diagnoser, verifier } = round;
  const inspect = async (rule: WarningRule): Promise<{ rule: WarningRule; warning: Warning }[]> => {
    const warnings = await diagnoser.guarded(rule, path.join(view.module.dir, "go.mod"), () => rule.inspect(context));
    return (warnings ?? []).map((warning) => ({ rule, warning }));
  };
  const found = (await Promise.all(request.warningRules.map(inspect)))
    .flat()
    .filter(({ rule, warning }) => isFirst(faultKey({ code: rule.name, at: revision.spanBefore(warning.at) })))
    .map(({ rule, warning: { candidates, ...wording } }) => {
      const mistake: Mistake = { rule, view, wording, errors: [], fixes: [] };
      return { mistake, candidates, reviewed: asReviewed(mistake, revision) };
    });
  if (found.length === 0) return [];
  const all = found.map(({ reviewed }) => reviewed);
  const old = await request.oldWarnings?.(all, view, context.program);

  const repaired: Promise<Mistake>[] = [];
  // In order, so that the same fix claims the same variable name in every run.
  for (const { mistake, candidates, reviewed } of found) {
    const isOld = old?.has(reviewed);
    const { at } = mistake.wording;
    const wanted = request.wantsFix({ ...reviewed, isOld }) ? candidates : [];
    const proposed = Array.isArray(wanted) ? wanted : await diagnoser.guarded(mistake.rule, at.path, wanted);
    const verified = verifier.each(proposed ?? [], revision, at);
    repaired.push(awaitedLater(verified.then((fixes) => ({ ...mistake, isOld, fixes: best(fixes) }))));
  }
  return Promise.all(repaired);
}
