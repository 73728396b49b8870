import type { Candidate } from "../../fix/diagnosis.ts";
import { buildEdits, type Draft } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Node } from "../../syntax/node.ts";

/** A fix whose title and doubts are learnt as it is written. */
export interface Sketch {
  draft: Draft;
  /** What it does, each starting with a verb. */
  actions: string[];
  /** Sentences on the choices that it makes. Whether the result does what the old code did is for the gate to say. */
  doubts: (string | undefined)[];
}

export async function sketch(context: RuleContext, at: Node, write: (sketch: Sketch) => unknown): Promise<Candidate[]> {
  const { actions, doubts }: Omit<Sketch, "draft"> = { actions: [], doubts: [] };
  const edits = await buildEdits(context, at, async (draft) => {
    await write({ draft, actions, doubts });
  });
  return edits ? [{ ...labelOf([...new Set(actions)], doubts), edits }] : [];
}
