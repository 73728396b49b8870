import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { followsSurely, statementAround } from "../../syntax/statements.ts";
import { effectsIn } from "../../semantic/effects.ts";
import { quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isReadAfter, isUpdate } from "../../semantic/liveness.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import { isKnownNotNil } from "../../semantic/nil-guard.ts";
import type { Tally } from "../convert/use-tally.ts";
import {
  isAddressed,
  isSelected,
  isWritten,
  isWrittenThrough,
  oppositeOf,
  pathFrom,
  sameCode,
  variableOf,
  writerOf,
  type Variable,
} from "../../semantic/variables.ts";

/**
 * Whether a variable that is defined as a pointer, and never used as one, was meant to hold a copy.
 * A copy does not see later changes to the original, and changes to it do not reach the original.
 */
export async function isMeantAsCopy(
  context: RuleContext,
  variable: Variable,
  type: GoType,
  tally: Tally,
): Promise<boolean> {
  const { value, uses } = variable;
  if (!value) return false;
  const isPresent = await isKnownNotNil(context, value);
  const isAlias = value.type === "identifier" && value.text !== variable.name.text;
  // A test for nil is about the pointer, unless that cannot be nil, or only leads to the pointer that is used.
  const testsValue = isPresent || (isAlias && type.kind === "pointer");
  if (!tally.indifferent.every((use) => (comparedWithNil(use) ? testsValue : isAlias || isSelected(use)))) return false;
  const original = unaryOperand(value, "&");
  if (original && unparenthesized(original).type === "composite_literal") return true;
  if (uses.some((use) => sameCode(unaryOperand(oppositeOf(use) ?? use, "*"), value)))
    return isUsedAtOnce(context, variable);
  // A write that nothing reads from the variable was meant for the original.
  const isForOriginal = (use: Node): boolean => {
    const writer = writerOf(use);
    return writer !== undefined && !isReadAfter(variable, writer);
  };
  const selections = tally.indifferent.filter(isSelected);
  if (uses.some(isForOriginal)) return false;
  // A second name for a pointer is of no use, but a working copy or a snapshot is.
  if (isAlias) {
    if (await isOverwrittenLater(context, value)) return true;
    return (isPresent || isFirstUseSure(variable)) && isUsedAtOnce(context, variable);
  }
  if (await anyMayChange(context, selections, type)) return false;

  if (original) {
    if (selections.length > 0 && isWrittenLater(variable, original)) return false;
    // To update something in place is a reason to take its address, unless the function could as well name it.
    const isUpdated = tally.wanting.some((use) => isUpdate(use) || (type.kind === "array" && isWritten(use)));
    return !isUpdated || variable.declaration.parent?.type === "for_clause" || isOwnStorage(context, original);
  }
  if (!(await isUsedAtOnce(context, variable)) || !(isPresent || isFirstUseSure(variable))) return false;
  if (uses.some(writerOf) || ["slice", "map"].includes(type.kind)) return selections.length === 0;
  return tally.wanting.length > 1 && !(await hasCallsBetweenUses(context, variable));
}

/** What to know about a copy that goes on to differ from its original. */
export function snapshotNote(variable: Variable): string | undefined {
  const original = variable.value && unaryOperand(variable.value, "&");
  if (!original) {
    const { name, value, uses } = variable;
    return value && uses.some((use) => isWritten(use) && isSelected(use))
      ? `Changes to ${quote(name)} do not reach what ${quote(value)} points to.`
      : undefined;
  }
  if (isWrittenLater(variable, original))
    return `${quote(variable.name)} keeps the value that ${quote(original)} has here.`;
  return variable.uses.some(writerOf) && variable.declaration.parent?.type !== "for_clause"
    ? `Changes to ${quote(variable.name)} do not reach ${quote(original)}.`
    : undefined;
}

/** Whether one of these selections assigns to a field, takes its address or calls a method that could do so. */
async function anyMayChange({ program }: RuleContext, selections: Node[], type: GoType): Promise<boolean> {
  if (type.kind === "pointer") return false;
  const changes = selections.map(async (use) => {
    const path = pathFrom(use);
    if (isWritten(use) || isAddressed(path)) return true;
    return (await program.expression(path))?.object?.receiver?.kind === "pointer";
  });
  return (await Promise.all(changes)).some(Boolean);
}

/** A variable of this function, or a field of one that is no pointer. */
async function isOwnStorage({ program }: RuleContext, original: Node): Promise<boolean> {
  const owner = original.type === "selector_expression" ? original.field("operand") : undefined;
  const variable = await variableOf(program, owner ?? original);
  return variable !== undefined && (!owner || variable.object.type.kind === "struct");
}

/** Whether no call stands between the definition and the first use, which could change what the pointer leads to. */
export async function isUsedAtOnce(
  { program }: RuleContext,
  { declaration, uses: [first] }: Variable,
): Promise<boolean> {
  const between = declaration
    .closest("statement_list")
    ?.children.filter(({ start, end }) => start >= declaration.end && end < (first?.start ?? 0));
  return (
    between !== undefined &&
    !(await hasEffects(
      program,
      between.flatMap((statement) => statement.descendants("call_expression")),
    ))
  );
}

async function hasEffects(program: Program, calls: Node[]): Promise<boolean> {
  return (await Promise.all(calls.map((call) => effectsIn(program, call)))).flat().length > 0;
}

/** Whether the function goes on to assign to what a pointer variable leads to. */
async function isOverwrittenLater({ program }: RuleContext, pointer: Node): Promise<boolean> {
  const uses = (await variableOf(program, pointer))?.uses ?? [];
  return uses.some((use) => use.start > pointer.end && isWrittenThrough(use));
}

/** Whether the first use runs whenever the definition does, so that a nil pointer would panic either way. */
function isFirstUseSure({ declaration, uses: [first] }: Variable): boolean {
  if (!first || !followsSurely(declaration, first)) return false;
  return !statementAround(first)
    .descendants("binary_expression")
    .some((test) => ["&&", "||"].includes(test.operator ?? "") && contains(test.field("right") ?? test, first));
}

async function hasCallsBetweenUses({ program }: RuleContext, { declaration, uses }: Variable): Promise<boolean> {
  const last = uses.at(-1)?.start ?? 0;
  if (uses.some((use) => (use.closest("for_statement", "func_literal")?.start ?? 0) > declaration.start)) return true;
  const calls = (declaration.closest("statement_list")?.descendants("call_expression") ?? []).filter(
    ({ start, end }) => declaration.end <= start && end <= last,
  );
  return hasEffects(program, calls);
}

export function isWrittenLater({ declaration }: Variable, source: Node): boolean {
  const later = declaration.closest("statement_list")?.descendants(source.type) ?? [];
  return later.some((node) => node.start > source.start && sameCode(node, source) && isWritten(node));
}
