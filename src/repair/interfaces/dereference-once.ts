import { identical, type GoType } from "../../checker/go-type.ts";
import { prefixed } from "../../syntax/code.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { wouldRevert } from "../definitions/definition.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import { labelOf } from "../../fix/label.ts";
import { isKnownNotNil, isPointeeWrittenBetween } from "../../semantic/local-flow.ts";
import { isDereferenced, oppositeOf, variableOf, writerOf } from "../../semantic/variables.ts";

/** Dereferences a pointer to an interface where a local variable takes it, if all the variable's uses mean the interface. */
export async function dereferenceOnce(context: RuleContext, use: Node, pointer: GoType): Promise<Candidate[]> {
  const variable = await variableOf(context.program, use);
  const value = variable?.value;
  if (!value || wouldRevert(context, variable, use)) return [];
  if (
    variable.uses.length < 2 ||
    (await isPointeeWrittenBetween(context.program, variable.name, variable.declaration)) === "yes"
  )
    return [];
  const isPresent = await isKnownNotNil(context.program, value);
  const meansPointer = async (other: Node): Promise<boolean> => {
    if (writerOf(other)) return oppositeOf(other)?.text !== "nil";
    // A test for nil is about the pointer, unless that cannot be nil.
    if (comparedWithNil(other)) return !isPresent;
    return isDereferenced(other) || identical((await context.program.wanted(other))?.type, pointer);
  };
  if ((await Promise.all(variable.uses.map(meansPointer))).some(Boolean)) return [];
  const consequence = `Later changes to what ${quote(value)} points to do not reach ${quote(variable.name)}.`;
  const label = labelOf(
    [`dereference ${quote(value)} where ${quote(variable.name)} is defined`],
    [isPresent ? undefined : `It panics if ${quote(value)} is nil.`, consequence],
  );
  return propose(context, value, label, (draft) => draft.rewrite(value, prefixed("*", value)));
}
