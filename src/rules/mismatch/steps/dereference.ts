import type { GoType } from "../../../checker/go-type.ts";

import { prefixed } from "../../../syntax/code.ts";
import { callAround, unaryOperand, unparenthesized, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import type { RuleContext } from "../../rule.ts";
import { uncopyablePart } from "../maps/element.ts";
import { isBasic, pointee } from "../values/kinds.ts";
import { isKnownNotNil, isNilTested } from "../values/nil-guard.ts";
import { isSelected, oppositeOf, writerOf } from "../values/variables.ts";
import { calleeWrites } from "./callee-writes.ts";
import { derived, subject, type Goal, type Step, type Value } from "./step.ts";

export async function dereference(value: Value, goal: Goal): Promise<Step[]> {
  const { context } = goal;
  const { kind, elem } = value.type;
  if (kind !== "pointer" || !elem || (value.node && unaryOperand(value.node, "&")) || (await needsOriginal(elem, goal)))
    return [];
  // For another pointer, the way leads through the same pointer or not at all.
  if (goal.type.kind === "pointer" && elem.kind !== "pointer" && pointee(goal.type).kind !== "struct") return [];
  const isSafe = value.node !== undefined && (await isKnownNotNil(context, value.node));
  if (!isSafe && value.node && (await isOptionalField(context, value.node))) return [];
  return [
    {
      result: { ...derived(value, elem, (code) => prefixed("*", code)), addressable: true },
      action: `dereference ${subject(value)}`,
      consequence: isSafe ? undefined : `It panics if ${value.node ? subject(value) : "the pointer"} is nil.`,
      exact: goal.type.kind === "pointer",
    },
  ];
}

/** A pointer field is taken for optional unless the program relies on it elsewhere and never expects it to be nil. */
export async function isOptionalField(context: RuleContext, pointer: Node): Promise<boolean> {
  const node = unparenthesized(pointer);
  const field = node.type === "selector_expression" ? (await context.program.expression(node))?.object : undefined;
  if (field?.kind !== "field") return false;
  const declared = field.declaration && context.file(field.declaration.path)?.nodeAt(field.declaration);
  if (!declared) return isBasic(pointee(field.type)) || field.package.includes(".");
  if (/omit(empty|zero)|\bnil\b|optional/i.test(documentation(declared))) return true;
  const uses = (await context.program.references(declared)).flatMap(
    (use) => context.file(use.path)?.nodeAt(use).parent ?? [],
  );
  const isCleared = (use: Node): boolean => writerOf(use) !== undefined && oppositeOf(use)?.type === "nil";
  if (uses.some((use) => isNilTested(use) || isCleared(use))) return true;
  return !uses.some((use) => isSelected(use) || unaryOperand(withParentheses(use).parent ?? use, "*"));
}

/** A declaration's line with the comments above it. */
function documentation({ file, line }: Node): string {
  let first = line;
  while (
    file
      .line(first - 1)
      .trim()
      .startsWith("//")
  )
    first--;
  return file.slice(file.lineStart(first), file.lineEnd(line));
}

/** Whether a copy would not do: it would have a lock of its own, or the callee is only there to change it. */
export async function needsOriginal(type: GoType, goal: Goal): Promise<boolean> {
  if (await uncopyablePart(goal.context.program, type)) return goal.type.kind !== "pointer";
  const isForEffect = /^(expression|go|defer)_statement$/.test(callAround(goal.site)?.node.parent?.type ?? "");
  return isForEffect && goal.type.kind === "struct" && (await calleeWrites(goal)) === true;
}
