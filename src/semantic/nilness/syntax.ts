import { FUNCTIONS, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";
import { comparedWithNil } from "../nil-comparison.ts";
import { oppositeOf, sameCode, writerOf } from "../variables.ts";

/** The statement or `var` line that has this expression among its values. */
export function holderOf(expression: Node): Node | undefined {
  const list = withParentheses(expression).parent;
  return list?.type === "expression_list" && list.parent?.field("left") !== list ? list.parent : undefined;
}

/** The `return` that has this expression among its results. */
export function returnOf(expression: Node): Node | undefined {
  const holder = holderOf(expression);
  return holder?.type === "return_statement" ? holder : undefined;
}

export function resultsOf(statement: Node): Node[] {
  return statement.children[0]?.children ?? [];
}

/** A function's own `return` statements, without those of the literals in it. */
export function returnsIn(fn: Node): Node[] {
  return fn.descendants("return_statement").filter((statement) => statement.closest(...FUNCTIONS) === fn);
}

/** The value that a plain assignment gives to this target. */
export function assignedTo(target: Node): Node | undefined {
  return writerOf(target)?.operator === "=" ? oppositeOf(target) : undefined;
}

/** An `if` whose whole condition compares something with nil. */
export interface NilTest {
  statement: Node;
  condition: Node;
  isNil: boolean;
}

/** The test of an assignment's target that comes next: in the `if` that it opens, or in the one that follows. */
export function nilTestAfter(assignment: Node, target: Node): NilTest | undefined {
  const { parent } = assignment;
  const next = parent?.children[parent.children.indexOf(assignment) + 1];
  const statement = parent?.type === "if_statement" ? parent : next?.field("initializer") ? undefined : next;
  const condition = statement?.type === "if_statement" ? statement.field("condition") : undefined;
  return statement && condition && sameCode(comparedWithNil(condition), target)
    ? { statement, condition, isNil: condition.operator === "==" }
    : undefined;
}

/** The other mentions of what an identifier declares. */
export async function mentionsOf(context: RuleContext, declaration: Node): Promise<Node[]> {
  const spans = await context.program.references(declaration);
  return spans.flatMap((span) => context.file(span.path)?.nodeAt(span) ?? []).filter((node) => node !== declaration);
}

/** The identifier that declares what a name or selector stands for, if that is in the repository. */
export async function declarationOf(context: RuleContext, name: Node): Promise<Node | undefined> {
  const at = (await context.program.expression(name))?.object?.declaration;
  return at && context.file(at.path)?.nodeAt(at);
}
