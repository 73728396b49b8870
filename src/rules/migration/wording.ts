import type { Candidate } from "../../fix/diagnosis.ts";
import { describeParams } from "../../repair/migration/arguments.ts";
import { describeResults } from "../../repair/migration/results.ts";
import type { Pair } from "../../semantic/change/alignment.ts";
import { deprecationOf, displayName, type Declaration } from "../../semantic/change/declaration.ts";
import type { RuleContext } from "../../semantic/context.ts";

export function nameOf(declaration: Declaration): string {
  return `\`${displayName(declaration)}\``;
}

/** How a signature differs, as predicates: "now takes `ctx`". */
export function differences(pair: Pair): string[] {
  // Between a function and a method, a parameter may be the receiver.
  return pair.was.signature && pair.now.signature && pair.was.kind === pair.now.kind
    ? [...describeParams(pair), ...describeResults(pair)]
    : [];
}

export function deprecationNote(old: Declaration): string | undefined {
  const note = deprecationOf(old);
  return note && `Its doc comment said: "${note}"`;
}

export function sentences(...parts: (string | undefined | false)[]): string | undefined {
  return parts.filter(Boolean).join(" ") || undefined;
}

/** Runs some repairs in turn. If none has a candidate, `obstacle` is a sentence on why the first gave up. */
export async function attempt(
  context: RuleContext,
  ...repairs: ((context: RuleContext) => Promise<Candidate[]>)[]
): Promise<{ candidates: Candidate[]; obstacle?: string }> {
  const reasons: string[] = [];
  const withheld: RuleContext["withheld"] = (at, title, reason) => {
    reasons.push(reason);
    context.withheld?.(at, title, reason);
  };
  const candidates: Candidate[] = [];
  for (const repair of repairs) candidates.push(...(await repair({ ...context, withheld })));
  const [reason] = candidates.length === 0 ? reasons : [];
  return { candidates, obstacle: reason && `There is no fix, because ${reason}.` };
}
