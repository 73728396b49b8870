import { asCall, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import type { RuleContext } from "./context.ts";
import { isBasic, pointee } from "./kinds.ts";
import { comparedWithNil } from "./nil-comparison.ts";
import { isAddressed, isDereferenced, isSelected, oppositeOf, variableOf, writerOf } from "./variables.ts";

/** Why a pointer without a guard is nil in the ordinary course of things, if the code shows that it is. */
export async function whyOftenNil(context: RuleContext, pointer: Node): Promise<string | undefined> {
  const { program } = context;
  const node = unparenthesized(pointer);
  if (await isOptionalField(context, node)) return "The field may be nil";
  if ((await program.expression(node))?.mode === "mapIndex") return "A key that the map lacks gives nil";
  const variable = await variableOf(program, node);
  if (!variable || variable.uses.some((use) => use.start < node.start && isReliedOn(use))) return undefined;
  const { declaration, value, uses } = variable;
  if (value) return uses.some(writerOf) ? undefined : whyOftenNil(context, value);
  if (declaration.type === "var_spec") {
    const isAlwaysSet = uses.some(
      (use) => use.start < node.start && writerOf(use)?.parent === declaration.parent?.parent,
    );
    const isFilledIn = uses.some(isAddressed);
    return isAlwaysSet || isFilledIn || declaration.field("value") ? undefined : "The variable starts out nil";
  }
  const second = declaration.type === "short_var_declaration" ? declaration.field("left")?.children.at(-1) : undefined;
  if (!second || second === variable.name || isTestedBetween(second, node)) return undefined;
  return asCall(declaration.field("right")?.children[0])
    ? "A call that fails gives nil"
    : "A lookup that fails gives nil";
}

/** Whether a condition between its declaration and a place mentions an `ok` or an `err`. */
function isTestedBetween(name: Node, place: Node): boolean {
  const mentions =
    name
      .closest("statement_list")
      ?.descendants("identifier")
      .filter(({ text }) => text === name.text) ?? [];
  return mentions.some(
    ({ start, parent }) => start > name.start && start < place.start && parent?.type !== "expression_list",
  );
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
