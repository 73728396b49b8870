import type { Node } from "../../syntax/node.ts";
import { statementAround } from "../../syntax/statements.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { LostCopy, Place, Write } from "../../semantic/receivers/facts.ts";
import { nodeAt } from "./places.ts";
import { rangeInPlace, stableLoop, type Loop } from "./range-loop.ts";

/** Makes the writes to a range variable reach the element. A loop that also reads changes to its copy wants that copy. */
export async function toElement(context: RuleContext, copy: LostCopy): Promise<Candidate[]> {
  const { ranged, writes, isWorkedOn } = copy;
  const variable = nodeAt(context, copy.variable);
  const loop = ranged && !isWorkedOn ? await stableLoop(context, variable) : undefined;
  if (!ranged || !loop) return [];
  const consequence = `This changes ${quote(loop.ranged)} for all that share it.`;
  const kind = (await context.program.expression(loop.ranged))?.type.kind;
  if (kind === "map") {
    const label = labelOf([`store ${quote(variable)} back in ${quote(loop.ranged)}`], [consequence]);
    return propose(context, loop.first, label, (draft) => storeBack(draft, loop, writes));
  }
  const edits = kind === "array" && isCopy(ranged) ? undefined : await rangeInPlace(context, variable, []);
  return edits ? [{ ...labelOf([`work on the elements of ${quote(loop.ranged)}`], [consequence]), edits }] : [];
}

function isCopy({ kind }: Place): boolean {
  return kind !== "shared" && kind !== "local";
}

async function storeBack(draft: Draft, { key, value, ranged }: Loop, writes: Write[]): Promise<void> {
  if (writes.some(({ locks }) => locks)) withhold("a lock in a map's element cannot be shared");
  const name = key.text === "_" ? await draft.name("key", "k") : key.text;
  if (name !== key.text) draft.replace(key, name);
  const statements = writes.map(({ at }): Node => statementAround(nodeAt(draft.context, at)));
  for (const statement of new Set(statements)) {
    if (!/^(assignment|inc|dec|expression)_statement$/.test(statement.type)) withhold("no statement can follow it");
    const siblings = statement.parent?.children ?? [];
    const isLastOfRun = !statements.includes(siblings[siblings.indexOf(statement) + 1] ?? value);
    if (isLastOfRun) draft.after(statement, [`${ranged.text}[${name}] = ${value.text}`]);
  }
}
