import type { Candidate } from "../../fix/diagnosis.ts";
import { listed } from "../../fix/quote.ts";
import { byExample } from "../../repair/migration/examples.ts";
import { inline } from "../../repair/migration/inline.ts";
import { referToSuccessor } from "../../repair/migration/reference.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import type { Match } from "../../semantic/change/evidence.ts";
import type { StaleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { ErrorDiagnosis } from "../rule.ts";
import { attempt, deprecationNote, differences, nameOf, sentences } from "./wording.ts";

/** The diagnosis of a use whose declaration lives on under another name or in another place. */
export async function ofSuccessor(
  use: StaleUse,
  match: Match,
  happened: string,
  context: RuleContext,
): Promise<ErrorDiagnosis> {
  const { model, matcher, was } = use;
  const refer = (it: RuleContext): Promise<Candidate[]> => referToSuccessor(it, use, match);
  const others = [(it: RuleContext) => inline(it, use), (it: RuleContext) => byExample(it, use, was)];
  // A deprecated wrapper's own body says more than its note does.
  const isFirm = match.ground !== "note";
  const { candidates, obstacle } = await attempt(context, ...(isFirm ? [refer, ...others] : [...others, refer]));
  const [first] = candidates;
  const isCertain = first && !first.isGuess && first.consequence === undefined;
  return {
    at: use.name,
    message: `${nameOf(was)} ${listed([happened, ...differences({ matcher, was, now: match.now })])}`,
    explanation: sentences(deprecationNote(was), obstacle),
    candidates: isCertain ? [first] : candidates,
    changed: changedOf(model, was, match.now),
  };
}

export function staysHome({ matcher, was }: StaleUse, { now }: Match): boolean {
  const home = matcher.homeOf(was);
  return home?.package === now.package && home.owner === now.owner;
}
