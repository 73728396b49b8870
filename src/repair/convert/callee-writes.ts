import { callAround, unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isWritten, pathFrom, writerOf } from "../../semantic/variables.ts";
import type { Goal } from "./step.ts";

const MUTATORS =
  /^(?:delete|clear|copy|sort\.\w+|slices\.(?:Sort\w*|Reverse)|rand\.Shuffle|maps\.(?:Copy|DeleteFunc))$/;

/**
 * Whether the function that gets an argument writes through that parameter, so that a copy will not do.
 * Nothing if its body is not at hand, or it passes the parameter on.
 */
export async function calleeWrites({ context, place }: Goal): Promise<boolean | undefined> {
  const declared = place?.declaration && context.file(place.declaration.path)?.nodeAt(place.declaration);
  if (place?.place !== "argument" || !declared?.parent?.parent?.parent?.field("body")) return undefined;
  const uses = (await context.program.references(declared)).map((use) => declared.file.nodeAt(use));
  if (uses.some(writesThrough)) return true;
  const escapes = (use: Node): boolean =>
    callAround(use) !== undefined || pathFrom(use).parent?.field("function") !== undefined;
  return uses.some(escapes) ? undefined : false;
}

function writesThrough(use: Node): boolean {
  const { parent } = use;
  if (parent && unaryOperand(parent, "*")) return writerOf(parent) !== undefined;
  const call = callAround(use);
  return (isWritten(use) && !writerOf(use)) || (call?.args[0] === use && MUTATORS.test(call.callee.text));
}

/** Whether the value is an argument of a call whose results go unused. */
export function isOnlyForEffect({ site }: Goal): boolean {
  return /^(expression|go|defer)_statement$/.test(callAround(site)?.node.parent?.type ?? "");
}
