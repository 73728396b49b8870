import { identical } from "../../checker/go-type.ts";
import { prefixed } from "../../syntax/code.ts";
import { unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { isSelected, isWritten, variableOf } from "../../semantic/variables.ts";
import { calleeWrites, isOnlyForEffect } from "./callee-writes.ts";
import { elementBehind } from "./range-element.ts";
import { derived, isAssignable, subject, type Goal, type Step, type Value } from "./step.ts";

export async function takeAddress(value: Value, goal: Goal): Promise<Step[]> {
  const { node } = value;
  const isLiteral = node !== undefined && unparenthesized(node).type === "composite_literal";
  if (!(value.addressable ?? false) && !isLiteral) return [];
  if (!["pointer", "interface", "unsafePointer"].includes(goal.type.kind)) return [];
  if (value.type.kind === "interface" && !identical(value.type, goal.type.elem) && goal.type.kind !== "unsafePointer")
    return [];
  const pointer = await goal.context.program.pointerTo(value.type);
  if (goal.type.kind === "interface" && !(await isAssignable(goal, pointer, goal.type))) return [];

  const original = node && (await elementBehind(node, pointer, goal));
  if (original) return [original];
  const isCopy = node !== undefined && (await isRangeCopy(node, goal));
  if (
    node &&
    ((await changesWhileShared(node, goal)) || (isCopy && ((await calleeWrites(goal)) ?? isOnlyForEffect(goal))))
  )
    return [];
  return [
    {
      result: derived(value, pointer, (code) => prefixed("&", code)),
      action: `take ${node ? `the address of ${subject(value)}` : "its address"}`,
      consequence: isCopy
        ? "The pointer is to the loop's copy, so changes do not reach the original."
        : node && (await isCopiedFromMap(node, goal))
          ? "The pointer is to a copy, so changes do not reach the map, and it is not nil for a missing key."
          : undefined,
    },
  ];
}

/**
 * Whether the pointer is kept while the variable goes on to hold other values, as one that a loop fills
 * again and again does. Every pointer to it would then show the last value.
 */
export async function changesWhileShared(node: Node, { context, place }: Goal): Promise<boolean> {
  const variable = await variableOf(context.program, node);
  if (!variable || (place?.place === "argument" && place.owner !== "append") || place?.place === "return") return false;
  const { declaration, uses } = variable;
  const loop = node.closest("for_statement");
  const isLoopVariable =
    loop !== undefined && loop.children[0] !== loop.field("body") && contains(loop.children[0] ?? loop, declaration);
  if (isLoopVariable) return (await context.program.file(node)).goVersion < 22;
  if (!place || node.closest("return_statement")) return false;
  if (loop && !contains(loop, declaration)) return uses.some((use) => contains(loop, use) && isWritten(use));
  return (
    variable.object.type.kind !== "struct" &&
    uses.some((use) => use.start > node.end && isWritten(use) && !isSelected(use))
  );
}

/** Whether a pointer to `v`, of `v := m[key]`, is handed out as if it led into the map. */
async function isCopiedFromMap(node: Node, { context: { program }, place }: Goal): Promise<boolean> {
  if (place?.place !== "return") return false;
  const source = (await variableOf(program, node))?.declaration.field("right")?.children[0];
  if (source?.type !== "index_expression") return false;
  return (await program.expression(source.field("operand") ?? source))?.type.kind === "map";
}

async function isRangeCopy(node: Node, { context }: Goal): Promise<boolean> {
  const variable = await variableOf(context.program, node);
  return variable?.declaration.type === "range_clause" && variable.object.type.kind === "struct";
}
