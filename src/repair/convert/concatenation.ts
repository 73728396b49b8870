import { codeOf, patched, type Operand } from "../../syntax/code.ts";
import type { Node } from "../../syntax/node.ts";
import { isInLongCalculation } from "../../semantic/operands.ts";
import type { Draft } from "../../fix/draft.ts";
import { isUntypedConstant } from "../numbers/number-conversion.ts";
import type { Goal, Value } from "./step.ts";

/**
 * Applies a change to the typed parts of `"user " + name` rather than to the whole, whose constants only borrowed
 * the type. Nothing for a value that is no such concatenation.
 */
export async function throughConcatenation(
  { node, type }: Value,
  goal: Goal,
  wrap: (code: Operand, draft: Draft) => Promise<Operand> | Operand,
): Promise<Value | undefined> {
  if (node?.operator !== "+" || type.kind !== "string" || isInLongCalculation(node)) return undefined;
  const parts = partsOf(node);
  const untyped = await Promise.all(parts.map((part) => isUntypedConstant(goal.context.program, part)));
  const write = async (draft: Draft): Promise<Operand> => {
    const typed = parts.filter((_, index) => !untyped[index]);
    return patched(
      node,
      await Promise.all(typed.map(async (target) => ({ target, code: codeOf(await wrap(target, draft)) }))),
    );
  };
  return { type: goal.type, write };
}

function partsOf(sum: Node): Node[] {
  return sum.operator === "+" ? sum.children.flatMap(partsOf) : [sum];
}
