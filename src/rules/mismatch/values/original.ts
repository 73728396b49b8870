import { callAround, unaryOperand } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import type { RuleContext } from "../../rule.ts";
import { isWrittenLater } from "./early-copy.ts";
import { isWritten, oppositeOf, writerOf, type Variable } from "./variables.ts";

/** Whether a copy of an element or a field, which is only ever used as a pointer, lacks a `&` at its definition. */
export async function isMeantAsOriginal(
  { program }: RuleContext,
  variable: Variable,
  original: Node,
): Promise<boolean> {
  const { object, uses } = variable;
  // A copy whose original goes on to change is a snapshot.
  if (!["index_expression", "selector_expression"].includes(original.type) || isWrittenLater(variable, original))
    return false;
  const isCursor = uses.some((use) => writerOf(use) && unaryOperand(oppositeOf(use) ?? use, "&"));
  // The address of a copy equals no other, and what a call does to it is lost.
  const places = await Promise.all(uses.map((use) => program.wanted(use)));
  const needsOriginal =
    places.some((place) => place?.place === "mapKey") ||
    uses.some((use) => callAround(use)?.node.parent?.type === "expression_statement");
  if (original.type === "index_expression") return object.type.kind === "struct" || isCursor || needsOriginal;
  // A field is often copied on purpose, to be edited or handed on.
  const isEdited = uses.some((use) => isWritten(use) && !writerOf(use));
  return !isEdited && (isCursor || (object.type.kind === "struct" && (uses.length > 1 || needsOriginal)));
}
