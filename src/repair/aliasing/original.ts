import type { Program } from "../../checker/program.ts";
import { callAround, FUNCTIONS, unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isWrittenLater } from "./early-copy.ts";
import {
  isWritten,
  isWrittenThrough,
  oppositeOf,
  sameCode,
  variableOf,
  writerOf,
  type Variable,
} from "../../semantic/variables.ts";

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
  if (uses.some(isWrittenThrough)) return true;
  const isCursor = uses.some((use) => writerOf(use) && unaryOperand(oppositeOf(use) ?? use, "&"));
  // The address of a copy equals no other, and what a call does to it is lost.
  const places = await Promise.all(uses.map((use) => program.wanted(use)));
  const needsOriginal =
    places.some((place) => place?.place === "mapKey") ||
    uses.some((use) => callAround(use)?.node.parent?.type === "expression_statement");
  const isEdited = uses.some((use) => isWritten(use) && !writerOf(use));
  if (original.type === "index_expression") {
    if (isRearrangedLater(original) || (isEdited && !(await isBeingFilled(program, original)))) return false;
    return object.type.kind === "struct" || isCursor || needsOriginal;
  }
  // A field is often copied on purpose, to be edited or handed on.
  return !isEdited && (isCursor || (object.type.kind === "struct" && (uses.length > 1 || needsOriginal)));
}

/** Whether the slice is then cut or handed to a call, such as a sort, after which the element's place holds another. */
function isRearrangedLater(element: Node): boolean {
  const isHandedOn = (list: Node): boolean => !["len", "cap", undefined].includes(callAround(list)?.callee.text);
  return mentionsOfList(element).some(
    (list) => list.start > element.end && (writerOf(list) !== undefined || isHandedOn(list)),
  );
}

/** A loop over the elements, or a slice that this function has just made or grown, as opposed to a table of templates. */
async function isBeingFilled(program: Program, element: Node): Promise<boolean> {
  const index = await variableOf(program, element.field("index") ?? element);
  const isLooped = index?.declaration.type === "range_clause" || index?.declaration.parent?.type === "for_clause";
  const sources = mentionsOfList(element).flatMap((list) => writerOf(list)?.field("right")?.children ?? []);
  return isLooped || sources.some((source) => ["make", "append"].includes(source.field("function")?.text ?? ""));
}

function mentionsOfList(element: Node): Node[] {
  const list = element.field("operand");
  const candidates = list ? element.closest(...FUNCTIONS)?.descendants(list.type) : undefined;
  return candidates?.filter((other) => sameCode(list, other)) ?? [];
}
