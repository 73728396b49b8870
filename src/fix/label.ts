import type { Fix } from "./diagnosis.ts";
import { listed } from "./quote.ts";

/** A fix's title from what it does, in order. It is safe if nothing has a consequence. */
export function labelOf(actions: string[], consequences: (string | undefined)[] = []): Omit<Fix, "edits"> {
  const title = listed(actions).replace(/^./, (initial) => initial.toUpperCase());
  const consequence = [...new Set(consequences)].filter(Boolean).join(" ");
  return consequence === "" ? { title, safety: "safe" } : { title, safety: "check", consequence };
}

/** The same fix with one more thing to check, if there is one. */
export function cautioned<Label extends Omit<Fix, "edits">>(fix: Label, caution: string | undefined): Label {
  if (!caution || fix.consequence?.includes(caution)) return fix;
  return { ...fix, safety: "check", consequence: [caution, fix.consequence].filter(Boolean).join(" ") };
}
