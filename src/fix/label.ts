import { listed } from "./quote.ts";
import type { Fix } from "./diagnosis.ts";

/** A fix's title from what it does, in order. It is safe if nothing has a consequence. */
export function labelOf(actions: string[], consequences: (string | undefined)[] = []): Omit<Fix, "edits"> {
  const title = listed(actions).replace(/^./, (initial) => initial.toUpperCase());
  const consequence = [...new Set(consequences)].filter(Boolean).join(" ");
  return consequence === "" ? { title, safety: "safe" } : { title, safety: "check", consequence };
}
