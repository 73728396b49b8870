import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { livenessAfter, nilnessOf } from "../../semantic/local-flow.ts";
import { declarationOf, holderOf, mentionsOf, nilTestAfter } from "../../semantic/nilness/syntax.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import { isAddressed, writerOf } from "../../semantic/variables.ts";

/** Leaves the value in its own type for the nil test that follows, where the interface variable served only that. */
export async function keepConcrete(context: RuleContext, found: TypedNil): Promise<Candidate[]> {
  const holder = holderOf(found.node);
  if (found.result !== undefined || found.node.parent?.children.length !== 1) return [];
  if (holder?.type === "var_spec") return dropDeclaredType(context, found, holder);
  return holder?.type === "assignment_statement" ? declareInTest(context, found, holder) : [];
}

/** `var item I = find()` becomes `item := find()`. */
async function dropDeclaredType(context: RuleContext, found: TypedNil, spec: Node): Promise<Candidate[]> {
  const [name, statement] = [spec.field("name"), spec.parent];
  if (!name || statement?.parent?.type !== "statement_list") return [];
  const mentions = await mentionsOf(context, name);
  const isOwnUse = (mention: Node): boolean =>
    comparedWithNil(mention) === mention || mention.parent?.type === "selector_expression";
  if (!mentions.every(isOwnUse)) return [];
  return propose(context, found.node, label(found, name), (draft) =>
    draft.replace({ path: spec.path, start: statement.start, end: found.node.start }, `${name.text} := `),
  );
}

/** `err = check()` before `if err != nil` becomes `if err := check(); err != nil`. */
async function declareInTest(context: RuleContext, found: TypedNil, assignment: Node): Promise<Candidate[]> {
  const target = assignment.field("left")?.children[0];
  const nilTest = target?.type === "identifier" ? nilTestAfter(assignment, target) : undefined;
  if (!target || !nilTest || nilTest.isNil || nilTest.statement.field("alternative")) return [];
  const { statement: test, condition } = nilTest;
  // The outer variable must still be nil after the test: other fixes may count on that.
  if ((await nilnessOf(context.program, target, assignment)).state !== "nil") return [];
  if (!(await isOnlyReadIn(context, target, test))) return [];
  const { path, file } = assignment;
  const isSeparate = test !== assignment.parent;
  if (isSeparate && file.slice(assignment.end, test.start).trim() !== "") return [];
  return propose(context, found.node, label(found, target), (draft) => {
    draft.replace({ path, start: target.start, end: found.node.start }, `${isSeparate ? "if " : ""}${target.text} := `);
    if (isSeparate) draft.replace({ path, start: assignment.end, end: condition.start }, "; ");
  });
}

/** Whether a test only reads a local variable, and nothing else reads what was assigned to it just before. */
async function isOnlyReadIn(context: RuleContext, target: Node, test: Node): Promise<boolean> {
  const name = await declarationOf(context, target);
  if (!name || (await context.program.expression(target))?.object?.kind !== "local") return false;
  const mayChangeUnseen = (mention: Node): boolean =>
    isAddressed(mention) ||
    mention.closest(...FUNCTIONS) !== name.closest(...FUNCTIONS) ||
    (mention !== target && contains(test, mention) && writerOf(mention) !== undefined);
  if ((await mentionsOf(context, name)).some(mayChangeUnseen)) return false;
  const { isLive, reads } = await livenessAfter(context.program, target);
  return isLive === "yes" && reads.every((read) => contains(test, read));
}

function label({ given }: TypedNil, name: Node): Omit<Candidate, "edits"> {
  return { title: `Keep ${quote(name)} ${aType(given)} for its nil test` };
}
