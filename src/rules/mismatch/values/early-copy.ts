import type { GoType } from "../../../checker/go-type.ts";
import { unaryOperand, unparenthesized } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { contains } from "../../../syntax/span.ts";
import { statementAround } from "../../../syntax/statements.ts";
import { effectsIn } from "../../fixing/effects.ts";
import { quote } from "../../fixing/quote.ts";
import type { RuleContext } from "../../rule.ts";
import { isReadAfter, isUpdate } from "./liveness.ts";
import { comparedWithNil } from "./nil-comparison.ts";
import { isKnownNotNil } from "./nil-guard.ts";
import type { Tally } from "./use-tally.ts";
import {
  isAddressed,
  isSelected,
  isWritten,
  oppositeOf,
  pathFrom,
  sameCode,
  variableOf,
  writerOf,
  type Variable,
} from "./variables.ts";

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
  // A test for nil is about the pointer, unless that cannot be nil.
  if (!tally.indifferent.every((use) => isSelected(use) || (isPresent && comparedWithNil(use)))) return false;
  const original = unaryOperand(value, "&");
  if (original && unparenthesized(original).type === "composite_literal") return true;
  if (uses.some((use) => sameCode(unaryOperand(oppositeOf(use) ?? use, "*"), value))) return isUsedAtOnce(variable);
  // A write that nothing reads from the variable was meant for the original.
  const isForOriginal = (use: Node): boolean => {
    const writer = writerOf(use);
    return writer !== undefined && !isReadAfter(variable, writer);
  };
  const selections = tally.indifferent.filter(isSelected);
  if (uses.some(isForOriginal) || (await anyMayChange(context, selections, type))) return false;

  if (original) {
    if (selections.length > 0 && isWrittenLater(variable, original)) return false;
    // To update something in place is a reason to take its address, unless the function could as well name it.
    const isUpdated = tally.wanting.some((use) => isUpdate(use) || (type.kind === "array" && isWritten(use)));
    return !isUpdated || variable.declaration.parent?.type === "for_clause" || isOwnStorage(context, original);
  }
  if (!isUsedAtOnce(variable) || !(isPresent || isFirstUseSure(variable))) return false;
  if (value.type === "identifier" || uses.some(writerOf) || ["slice", "map"].includes(type.kind))
    return selections.length === 0 || value.type === "identifier";
  return tally.wanting.length > 1 && !(await hasCallsBetweenUses(context, variable));
}

/** What to know about a copy whose original goes on to change. */
export function snapshotNote(variable: Variable): string | undefined {
  const original = variable.value && unaryOperand(variable.value, "&");
  if (!original) return undefined;
  if (isWrittenLater(variable, original))
    return `${quote(variable.name)} keeps the value that ${quote(original)} has here.`;
  return variable.uses.some(isUpdate) && variable.declaration.parent?.type !== "for_clause"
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
export function isUsedAtOnce({ declaration, uses: [first] }: Variable): boolean {
  const between = declaration
    .closest("statement_list")
    ?.children.filter(({ start, end }) => start >= declaration.end && end < (first?.start ?? 0));
  return between?.every((statement) => statement.descendants("call_expression").length === 0) ?? false;
}

/** Whether the first use runs whenever the definition does, so that a nil pointer would panic either way. */
function isFirstUseSure({ declaration, uses: [first] }: Variable): boolean {
  const own = statementAround(declaration);
  if (!first || statementAround(first).parent !== own.parent) return false;
  const statement = statementAround(first);
  const exits = (own.parent?.children ?? [])
    .filter(({ start }) => own.end <= start && start < statement.start)
    .flatMap((between) => between.descendants("return_statement", "continue_statement", "break_statement"));
  const isConditional = statement
    .descendants("binary_expression")
    .some((test) => ["&&", "||"].includes(test.operator ?? "") && contains(test.field("right") ?? test, first));
  return exits.length === 0 && !isConditional;
}

async function hasCallsBetweenUses({ program }: RuleContext, { declaration, uses }: Variable): Promise<boolean> {
  const last = uses.at(-1)?.start ?? 0;
  if (uses.some((use) => (use.closest("for_statement", "func_literal")?.start ?? 0) > declaration.start)) return true;
  const calls = (declaration.closest("statement_list")?.descendants("call_expression") ?? []).filter(
    ({ start, end }) => declaration.end <= start && end <= last,
  );
  return (await Promise.all(calls.map((call) => effectsIn(program, call)))).flat().length > 0;
}

export function isWrittenLater({ declaration }: Variable, source: Node): boolean {
  const later = declaration.closest("statement_list")?.descendants(source.type) ?? [];
  return later.some((node) => node.start > source.start && sameCode(node, source) && isWritten(node));
}
