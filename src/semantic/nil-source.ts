import { asCall, FUNCTIONS, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import type { RuleContext } from "./context.ts";
import { isBasic, pointee } from "./kinds.ts";
import { definitionsOf, nilnessOf, soleValueOf, type Nilness } from "./local-flow.ts";
import { comparedWithNil } from "./nil-comparison.ts";
import { isDereferenced, isSelected, oppositeOf, sameCode, writerOf } from "./variables.ts";

/** A test or a callee that allows for nil somewhere is left out, since another condition may rule that way out. */
const REASONS: Partial<Record<NonNullable<Nilness["source"]>, string>> = {
  zero: "The variable starts out nil",
  literal: "The variable is set to nil",
  missingKey: "A key that the map lacks gives nil",
};

/** Why a pointer without a guard is nil in the ordinary course of things, if the code shows that it is. */
export async function whyOftenNil(context: RuleContext, pointer: Node): Promise<string | undefined> {
  const { program } = context;
  const node = unparenthesized(pointer);
  const { state, source } = await nilnessOf(program, node);
  if (state === "notNil") return undefined;
  if (state === "nil" && source === "test") return "A test has just shown that it is nil";
  const definitions = await definitionsOf(program, node);
  if (source === "failure")
    return `A ${definitions.some(({ value }) => asCall(value)) ? "call" : "lookup"} that fails gives nil`;
  if (source && node.type === "selector_expression") return REASONS[source] && "The field may be nil";
  if (source) return REASONS[source];
  const value = await soleValueOf(program, node);
  if (value) return whyOftenNil(context, value);
  // A guard that a call may have undone is no reason to expect nil.
  const mayBeGuarded = definitions.some(({ kind }) => kind === "hidden") && isTestedInFunction(node);
  return !mayBeGuarded && (await isOptionalField(context, node)) ? "The field may be nil" : undefined;
}

function isTestedInFunction(pointer: Node): boolean {
  const tests = pointer.closest(...FUNCTIONS)?.descendants("binary_expression") ?? [];
  return tests.some((test) => sameCode(comparedWithNil(test), pointer));
}

/** A pointer field is taken for optional unless the program relies on it elsewhere and never expects it to be nil. */
async function isOptionalField(context: RuleContext, node: Node): Promise<boolean> {
  const field = node.type === "selector_expression" ? (await context.program.expression(node))?.object : undefined;
  if (field?.kind !== "field") return false;
  const declared = field.declaration && context.file(field.declaration.path)?.nodeAt(field.declaration);
  if (!declared) return isBasic(pointee(field.type)) || field.package.includes(".");
  if (/omit(empty|zero)|\bnil\b|optional/i.test(documentation(declared))) return true;
  const uses = (await context.program.references(declared)).flatMap(
    (use) => context.file(use.path)?.nodeAt(use).parent ?? [],
  );
  const isCleared = (use: Node): boolean => writerOf(use) !== undefined && oppositeOf(use)?.type === "nil";
  if (uses.some((use) => comparedWithNil(use) !== undefined || isCleared(use))) return true;
  return !uses.some(isReliedOn);
}

function isReliedOn(pointer: Node): boolean {
  return isSelected(pointer) || isDereferenced(pointer);
}

/** A declaration's line with the comments above it. */
function documentation({ file, line }: Node): string {
  return file.slice(file.lineStart(file.lineWithComments(line)), file.lineEnd(line));
}
