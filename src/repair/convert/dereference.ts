import type { GoType } from "../../checker/go-type.ts";
import { prefixed } from "../../syntax/code.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { quote } from "../../fix/quote.ts";
import { uncopyablePart } from "../maps/element.ts";
import { pointee } from "../../semantic/kinds.ts";
import { isKnownNotNil } from "../../semantic/nil-guard.ts";
import { whyOftenNil } from "../../semantic/nil-source.ts";
import { isDereferenced, variableOf, writerOf } from "../../semantic/variables.ts";
import { calleeWrites, isOnlyForEffect } from "./callee-writes.ts";
import { derived, subject, type Goal, type Step, type Value } from "./step.ts";

export async function dereference(value: Value, goal: Goal): Promise<Step[]> {
  const { context } = goal;
  const { kind, elem } = value.type;
  if (kind !== "pointer" || !elem || (value.node && unaryOperand(value.node, "&")) || (await needsOriginal(elem, goal)))
    return [];
  // For another pointer, the way leads through the same pointer or not at all.
  if (goal.type.kind === "pointer" && elem.kind !== "pointer" && pointee(goal.type).kind !== "struct") return [];
  const isSafe = value.node !== undefined && (await isKnownNotNil(context, value.node));
  if (!isSafe && value.node && (await whyOftenNil(context, value.node))) return [];
  return [
    {
      result: { ...derived(value, elem, (code) => prefixed("*", code)), addressable: true },
      action: `dereference ${subject(value)}`,
      consequence: isSafe
        ? await changeToOriginal(value.node, goal)
        : `It panics if ${value.node ? subject(value) : "the pointer"} is nil.`,
      exact: goal.type.kind === "pointer",
    },
  ];
}

/** After `n := &table[i]`, with no `*` anywhere, `n += 1` may as well have been meant for a working copy. */
async function changeToOriginal(node: Node | undefined, { context }: Goal): Promise<string | undefined> {
  const variable = node && writerOf(node) ? await variableOf(context.program, node) : undefined;
  const original = variable?.value && unaryOperand(variable.value, "&");
  if (!original || variable.uses.some(isDereferenced) || variable.uses.every(writerOf)) return undefined;
  return `It changes ${quote(original)}. If ${quote(variable.name)} was meant as a copy, remove the \`&\` instead.`;
}

/** Whether a copy would not do: it would have a lock of its own, or the callee is only there to change it. */
export async function needsOriginal(type: GoType, goal: Goal): Promise<boolean> {
  if (await uncopyablePart(goal.context.program, type)) return goal.type.kind !== "pointer";
  return isOnlyForEffect(goal) && goal.type.kind === "struct" && (await calleeWrites(goal)) === true;
}
