import { callAround } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import { escapesOf, usageOfArgument } from "../../semantic/local-flow.ts";
import type { Goal } from "./step.ts";

/** What becomes of a pointer, slice or map that is put in a place. */
export interface Handover {
  writes: boolean;
  /** Whether it may outlast the call, be told from another pointer, or reach code that cannot be read. */
  escapes: boolean;
  /** Whether the writes are all that the call is there for: it changes nothing else, and its results go unused. */
  isOnlyForWrites: boolean;
}

export async function handoverAt({ context, site, place }: Omit<Goal, "type">): Promise<Handover> {
  if (place?.place !== "argument") return { writes: false, escapes: true, isOnlyForWrites: false };
  const usage = await usageOfArgument(context.program, site);
  const writes = usage.writes.length > 0;
  return { writes, escapes: escapesOf(usage).length > 0, isOnlyForWrites: usage.isConfined && isOnlyForEffect(site) };
}

/** Whether the callee writes through an argument, so that a copy will not do. Nothing if that cannot be seen. */
export async function calleeWrites(goal: Goal): Promise<boolean | undefined> {
  const { writes, escapes } = await handoverAt(goal);
  return writes || (escapes ? undefined : false);
}

/** Whether this is an argument of a call whose results go unused. */
export function isOnlyForEffect(argument: Node): boolean {
  return /^(expression|go|defer)_statement$/.test(callAround(argument)?.node.parent?.type ?? "");
}
