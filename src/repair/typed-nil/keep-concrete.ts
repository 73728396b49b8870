import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { declarationOf, holderOf, isAssigned, isComparedWithNil, mentionsOf } from "../../semantic/nilness/syntax.ts";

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
    isComparedWithNil(mention) || mention.parent?.type === "selector_expression";
  if (!mentions.every(isOwnUse)) return [];
  return propose(context, found.node, label(found, name), (draft) =>
    draft.replace({ path: spec.path, start: statement.start, end: found.node.start }, `${name.text} := `),
  );
}

/** `err = check()` before `if err != nil` becomes `if err := check(); err != nil`. */
async function declareInTest(context: RuleContext, found: TypedNil, assignment: Node): Promise<Candidate[]> {
  const target = assignment.field("left")?.children[0];
  const test = testAfter(assignment);
  const condition = test?.field("condition");
  if (!target || !test || condition?.text !== `${target.text} != nil` || test.field("alternative")) return [];
  if (target.type !== "identifier" || !(await isDeadAfter(context, target, test))) return [];
  const { path, file } = assignment;
  const isSeparate = test !== assignment.parent;
  if (isSeparate && file.slice(assignment.end, test.start).trim() !== "") return [];
  return propose(context, found.node, label(found, target), (draft) => {
    draft.replace({ path, start: target.start, end: found.node.start }, `${isSeparate ? "if " : ""}${target.text} := `);
    if (isSeparate) draft.replace({ path, start: assignment.end, end: condition.start }, "; ");
  });
}

function testAfter(assignment: Node): Node | undefined {
  const { parent } = assignment;
  if (parent?.type === "if_statement") return parent;
  const next = parent?.children[parent.children.indexOf(assignment) + 1];
  return next?.type === "if_statement" && !next.field("initializer") ? next : undefined;
}

/** Whether nothing but the body of the test reads what was assigned. */
async function isDeadAfter(context: RuleContext, target: Node, test: Node): Promise<boolean> {
  const name = await declarationOf(context, target);
  const fn = target.closest(...FUNCTIONS);
  if (!name || !fn || name.closest(...FUNCTIONS) !== fn || !contains(fn.field("body") ?? fn, name)) return false;
  const loop = target.closest("for_statement");
  if (loop && !contains(loop.field("body") ?? loop, name)) return false;
  const mentions = (await mentionsOf(context, name)).toSorted((a, b) => a.start - b.start);
  if (mentions.some((mention) => mention.closest(...FUNCTIONS) !== fn || mention.parent?.operator === "&"))
    return false;
  if (mentions.some((mention) => mention !== target && contains(test, mention) && isAssigned(mention))) return false;
  const [next, ...rest] = mentions.filter(({ start }) => start >= test.end);
  const writer = next && isAssigned(next) ? next.parent?.parent : undefined;
  return (
    !next || (writer !== undefined && writer.parent === test.parent && !rest.some((other) => contains(writer, other)))
  );
}

function label({ given }: TypedNil, name: Node): Omit<Candidate, "edits"> {
  return { title: `Keep ${quote(name)} ${aType(given)} for its nil test`, safety: "safe" };
}
