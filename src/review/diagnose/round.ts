import type { RuleContext } from "../../semantic/context.ts";
import type { Diagnoser } from "./diagnoser.ts";
import type { Trail } from "./follow-up.ts";
import type { Verifier } from "./verifier.ts";

/** One look at a view of the files with the fixes so far. What it finds has its places in that revision. */
export interface Round extends Trail {
  context: RuleContext;
  diagnoser: Diagnoser;
  verifier: Verifier;
}
