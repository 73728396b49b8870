import { asCall, FUNCTIONS } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { contains } from "../syntax/span.ts";
import { typedLeaves } from "./operands.ts";
import { isAddressed, oppositeOf, sameCode, writerOf, type Variable } from "./variables.ts";

/** Whether other code may read what a statement leaves in a variable. */
export function isReadAfter({ object, declaration, uses }: Variable, statement: Node): boolean {
  // A variable of a loop's body or of its `range` starts afresh in each round.
  const loop = loopsAround(statement).findLast(
    (around) =>
      !contains(around, declaration) ||
      (declaration.parent?.type === "for_clause" && declaration.parent.parent === around),
  );
  const home = statement.closest(...FUNCTIONS);
  if (object.kind === "result" || home?.descendants("goto_statement").length) return true;
  return uses.some((use) => {
    if (contains(statement, use) || writerOf(use)?.operator === "=") return false;
    const isShared = use.closest(...FUNCTIONS) !== home || home !== declaration.closest(...FUNCTIONS);
    return isShared || isAddressed(use) || use.start >= statement.end || (loop !== undefined && contains(loop, use));
  });
}

/** From the innermost outwards. */
function loopsAround(node: Node): Node[] {
  const loop = node.parent?.closest("for_statement");
  return loop ? [loop, ...loopsAround(loop)] : [];
}

/** Whether the new value comes from the old one, as in `n++`, `n = -n` or `s = append(s, x)`. */
export function isUpdate(target: Node): boolean {
  const writer = writerOf(target);
  if (!writer || writer.type === "short_var_declaration") return false;
  if (writer.operator !== "=") return true;
  const value = oppositeOf(target);
  if (!value) return false;
  const sliced = value.type === "slice_expression" ? value.fields("operand") : [];
  return [...typedLeaves(value), ...(asCall(value)?.args ?? sliced)].some((part) => sameCode(part, target));
}

/** The value that the statement right before or after an assignment gives the same target, so that one of the two is lost. */
export function adjacentValue(target: Node, side: "before" | "after"): Node | undefined {
  const assignment = writerOf(target);
  const statements = assignment?.parent?.children ?? [];
  const other = assignment && statements[statements.indexOf(assignment) + (side === "before" ? -1 : 1)];
  const isPlain = other?.type === "short_var_declaration" || other?.operator === "=";
  const second = (side === "before" ? assignment : other)?.field("right")?.children[0];
  // A literal that keeps a few fields resets the value. Any other use of the first value makes it count.
  const isDerived = second?.type !== "composite_literal" && mentions(second, target);
  if (!isPlain || !sameCode(other.field("left")?.children[0], target) || isDerived) return undefined;
  return other.field("left")?.children.length === 1 ? other.field("right")?.children[0] : undefined;
}

function mentions(code: Node | undefined, target: Node): boolean {
  const parts = code?.descendants("identifier", "selector_expression", "index_expression") ?? [];
  return parts.some((part) => sameCode(part, target));
}
