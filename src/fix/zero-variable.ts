import { identical, type GoType } from "../checker/go-type.ts";
import type { Program } from "../checker/program.ts";
import type { Node } from "../syntax/node.ts";
import type { Span } from "../syntax/span.ts";
import { statementAround } from "../syntax/statements.ts";
import type { Draft } from "./draft.ts";
import { zeroValue } from "./zero-value.ts";
import { mayChange } from "../semantic/declared-variable.ts";
import { comparedWithNil } from "../semantic/nil-comparison.ts";

export const ZERO_LITERAL = /^(nil|0|""|false)$/;

/**
 * Declares `var zero T` for a site, and gives its name. The fixes of one block all declare it at the same
 * place, so that together they declare it once.
 */
export async function zeroVariable(draft: Draft, site: Node, type: GoType): Promise<string> {
  const { program } = draft;
  const existing = await program.lookup("zero", site);
  if (existing?.declaration && identical(existing.type, type) && (await isUntouched(draft, existing.declaration)))
    return "zero";
  const statement = statementAround(site);
  const list = statement.parent;
  if (list?.type !== "statement_list" || list.descendants("goto_statement", "labeled_statement").length > 0)
    return zeroValue(draft, type);

  const literals = list
    .descendants("nil", "int_literal", "interpreted_string_literal", "false", "composite_literal")
    .filter((node) => node.start < site.start && statementAround(node).parent === list);
  const types = await Promise.all(literals.map((literal) => standsFor(program, literal)));
  const name = identical(types.find(Boolean) ?? type, type) ? "zero" : `zero${type.text}`;
  if ((await program.lookup(name, site)) || list.descendants("identifier").some(({ text }) => text === name))
    return zeroValue(draft, type);
  const first = literals.find((_, index) => identical(types[index], type)) ?? site;
  draft.before(statementAround(first), [`var ${name} ${await draft.type(type)}`]);
  return name;
}

/** The type parameter whose zero value a literal would be. */
async function standsFor(program: Program, literal: Node): Promise<GoType | undefined> {
  const neighbour = literal.field("type") ?? comparedWithNil(literal);
  const isZero = ZERO_LITERAL.test(literal.text);
  const type = (neighbour ? await program.expression(neighbour) : isZero ? await program.wanted(literal) : undefined)
    ?.type;
  return type?.kind === "typeParam" ? type : undefined;
}

async function isUntouched({ program, at }: Draft, declaration: Span): Promise<boolean> {
  const spec = declaration.path === at.path ? at.file.nodeAt(declaration).parent : undefined;
  const uses = await program.references(declaration);
  return spec?.type === "var_spec" && !spec.field("value") && !uses.some((use) => mayChange(at.file.nodeAt(use)));
}
