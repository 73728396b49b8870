import type { GoType } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import { prefixed } from "../../syntax/code.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import { pointee } from "../../semantic/kinds.ts";
import { nilnessBehind } from "../../semantic/local-flow.ts";
import { whyOftenNil } from "../../semantic/nil-source.ts";
import { isWritten, writerOf } from "../../semantic/variables.ts";
import { labelOf } from "../../fix/label.ts";
import { aType } from "../../fix/quote.ts";
import { handoverAt, isOnlyForEffect } from "./handover.ts";
import { derived, subject, type Goal, type Step, type Value } from "./step.ts";

export async function dereference(value: Value, goal: Goal): Promise<Step[]> {
  const { kind, elem } = value.type;
  if (kind !== "pointer" || !elem || (value.node && unaryOperand(value.node, "&"))) return [];
  // For another pointer, the way leads through the same pointer or not at all.
  if (goal.type.kind === "pointer" && elem.kind !== "pointer" && pointee(goal.type).kind !== "struct") return [];
  const action = `dereference ${subject(value)}`;
  const isStoredIn = elem.kind === "map" && isWritten(goal.site) && !writerOf(goal.site);
  const map = isStoredIn && value.node ? (await nilnessBehind(goal.context.program, value.node)).state : "notNil";
  const defect =
    (await whyNoCopy(elem, goal)) ??
    (value.node && (await whyOftenNil(goal.context, value.node))) ??
    (map === "nil" ? "the map has not been made" : undefined);
  if (defect) {
    goal.context.withheld?.(goal.site, labelOf([action]).title, defect);
    return [];
  }
  return [
    {
      result: { ...derived(value, elem, (code) => prefixed("*", code)), addressable: true },
      action,
      consequence: map === "notNil" ? undefined : "It panics if the map is nil.",
      exact: goal.type.kind === "pointer",
    },
  ];
}

/** Why a copy would not do, if it would have a lock of its own or the callee is only there to change it. */
export async function whyNoCopy(type: GoType, goal: Goal): Promise<string | undefined> {
  const part = await uncopyablePart(goal.context.program, type);
  if (part) return goal.type.kind === "pointer" ? undefined : `${aType(part)} must not be copied`;
  const isLost = goal.type.kind === "struct" && isOnlyForEffect(goal.site) && (await handoverAt(goal)).isOnlyForWrites;
  return isLost ? "the callee would change only its copy" : undefined;
}
