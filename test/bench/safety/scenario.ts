import type { Dice } from "./dice.ts";
import type { Use } from "./use.ts";

export type Target = "host" | "tag" | "386";

/** The templates of one program. Its right repair must print what its base printed. */
export interface Sketch {
  /** The declarations. They may end up beside the uses, in another package, or in a dependency. */
  lib?: string;
  /** A second package, which is always called `core`. */
  core?: string;
  /** Declarations of `lib` that differ between the host and one other target. */
  perTarget?: { target: Exclude<Target, "host">; onHost: string; onTarget: string };
  /** Set where the declarations have to be beside the uses, away from them, or anywhere but in a dependency. */
  layout?: "together" | "apart" | "own-module";
  /** A package that the head's uses do not import. */
  forgets?: string;
  /** Writes a use. It may be called again for a second one. */
  use(use: Use): void;
}

export type Scenario = (dice: Dice) => Sketch;

export interface Kind {
  /**
   * What the head is. A `migration` and a `mismatch` do not compile. A `warning` and a `left-behind` compile and print
   * something else than the right repair. A `correct` head only looks like a mistake, and is its own right repair.
   */
  head: "migration" | "mismatch" | "warning" | "left-behind" | "correct";
  scenarios: Record<string, Scenario>;
}
