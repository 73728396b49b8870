import type { Span } from "../../syntax/span.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { Candidate, Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Place } from "../../semantic/receivers/facts.ts";
import { nodeAt } from "./places.ts";
import { cautionsOf } from "./method.ts";
import { planAddress, planReceiver } from "./planning.ts";
import { PointerPlan } from "./pointer-plan.ts";

/** A fix, or else what stands in its way, as clauses. */
export interface Change {
  candidates: Candidate[];
  obstacles: Note[];
}

/** Gives a method a pointer receiver, with each `*` and `&` that this needs anywhere in the repository. */
export function toPointerReceiver(context: RuleContext, methodName: Span): Promise<Change> {
  return change(context, [], (plan) => planReceiver(plan, methodName));
}

/** Passes the address of the original of a value, which for a receiver or a loop's variable lies further back. */
export function toAddressOfOriginal(context: RuleContext, place: Place): Promise<Change> {
  return change(context, [`pass the address of ${quote(nodeAt(context, place.at))}`], (plan) =>
    planAddress(plan, place),
  );
}

async function change(
  context: RuleContext,
  steps: string[],
  start: (plan: PointerPlan) => Promise<void>,
): Promise<Change> {
  let obstacles: Note[] = [];
  for (const eager of [true, false]) {
    const plan = new PointerPlan(context, eager);
    await start(plan);
    const edits = plan.obstacles.length === 0 ? await plan.write() : undefined;
    if (edits)
      return { candidates: [{ title: titleOf(plan, steps), ...cautionsOf(plan.cautions), edits }], obstacles: [] };
    obstacles = plan.obstacles;
  }
  return { candidates: [], obstacles };
}

function titleOf({ methods }: PointerPlan, steps: string[]): string {
  const names = methods.map(({ name }) => quote(name));
  const subjects = names.length > 3 ? `${names[0] ?? ""} and ${names.length - 1} methods that use it` : listed(names);
  const receivers =
    names.length === 0 ? [] : [`give ${subjects} ${names.length > 1 ? "pointer receivers" : "a pointer receiver"}`];
  return capitalized(listed([...steps, ...receivers]));
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
