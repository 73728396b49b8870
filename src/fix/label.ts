import type { Candidate } from "./diagnosis.ts";
import { listed } from "./quote.ts";

/** A candidate's title from what it does, in order, and what to check about it. */
export function labelOf(actions: string[], consequences: (string | undefined)[] = []): Omit<Candidate, "edits"> {
  const title = listed(actions).replace(/^./, (initial) => initial.toUpperCase());
  const consequence = [...new Set(consequences)].filter(Boolean).join(" ");
  return consequence === "" ? { title } : { title, consequence };
}

/** The same candidate with one more thing to check, if there is one. */
export function cautioned<Label extends Omit<Candidate, "edits">>(fix: Label, caution: string | undefined): Label {
  if (!caution || fix.consequence?.includes(caution)) return fix;
  return { ...fix, consequence: [caution, fix.consequence].filter(Boolean).join(" ") };
}
