import type { Node } from "../syntax/node.ts";
import type { RuleContext } from "../semantic/context.ts";

// Many pointer mistakes have two repairs that both compile: `*p = v` and `p = &v`, or `x := *p` and `x := p`.
// One copies the value and the other shares it. Every such choice is made here.

export type Meaning = "copy" | "alias";

export interface Rival {
  title: string;
  /** What the facts prove against it. */
  defect?: string;
  /** What to check if the other may be meant as well. */
  caution: string;
}

/** A way of writing that speaks for one meaning. It orders the rivals, and never makes one `safe`. */
export interface Idiom<Facts> {
  name: string;
  favours: Meaning;
  fits(facts: Facts): Promise<boolean> | boolean;
}

export interface Rivalry<Facts> extends Record<Meaning, Rival> {
  /** Whether the facts show that the program does the same either way. */
  areAlike?: boolean;
  facts: Facts;
  /** The first that fits decides the order. */
  idioms: readonly Idiom<Facts>[];
  otherwise: Meaning;
}

export interface Survivor {
  meaning: Meaning;
  /** Set unless it is the only one, or does the same as the other. */
  caution?: string;
}

/** The meanings that have no proven defect, the likelier first. */
export async function copyOrAlias<Facts>(context: RuleContext, at: Node, rivalry: Rivalry<Facts>): Promise<Survivor[]> {
  const first = (await favoured(rivalry.idioms, rivalry.facts)) ?? rivalry.otherwise;
  const meanings: Meaning[] = first === "copy" ? ["copy", "alias"] : ["alias", "copy"];
  for (const { title, defect } of meanings.map((meaning) => rivalry[meaning])) {
    if (defect) context.withheld?.(at, title, defect);
  }
  const survivors = meanings.filter((meaning) => !rivalry[meaning].defect);
  const isOpen = survivors.length > 1 && !rivalry.areAlike;
  return survivors.map((meaning) => ({ meaning, caution: isOpen ? rivalry[meaning].caution : undefined }));
}

export async function favoured<Facts>(idioms: readonly Idiom<Facts>[], facts: Facts): Promise<Meaning | undefined> {
  for (const idiom of idioms) if (await idiom.fits(facts)) return idiom.favours;
  return undefined;
}
