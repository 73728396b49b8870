import { prefixed } from "../../../syntax/code.ts";
import { FUNCTIONS, unaryOperand, unparenthesized, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { contains } from "../../../syntax/span.ts";
import { propose } from "../../fixing/draft.ts";
import { quote } from "../../fixing/quote.ts";
import type { Candidate, RuleContext } from "../../rule.ts";
import { findRoutes, proposeRoutes } from "../steps/search.ts";
import { isAssignable } from "../steps/step.ts";
import { labelOf } from "./label.ts";
import type { Mismatch } from "./mismatch.ts";
import { isFresh, isGuarded, isInNilBranch, isKnownNotNil } from "./nil-guard.ts";
import { oppositeOf, sameCode, variableOf, writerOf, type Variable } from "./variables.ts";

/**
 * `p = value` is either `*p = value` or `p = &value`. Both compile, and the second loses the write
 * if something else holds the pointer. Nothing where the code shows no sign of that.
 */
export async function writeThrough({ node, value, goal }: Mismatch): Promise<Candidate[] | undefined> {
  const { context, place, type } = goal;
  const target = place?.place === "assignment" ? oppositeOf(node) : undefined;
  if (!target || !type.elem || isInNilBranch(node, target) || !(await isAssignable(goal, value.type, type.elem)))
    return undefined;
  const isUpdate = node.descendants("unary_expression").some((part) => sameCode(unaryOperand(part, "*"), target));
  if (!isUpdate && !(await pointsSomewhere(target, context))) return undefined;

  const consequence = isUpdate ? undefined : "Whatever else holds the pointer sees the change.";
  const label = labelOf([`assign to what ${quote(target)} points to`], [consequence]);
  const through = await propose(context, node, label, (draft) => draft.rewrite(target, prefixed("*", target)));
  const repointed = isUpdate ? [] : await proposeRoutes((await findRoutes(value, goal)).slice(0, 1), goal);
  const unseen = `Only ${quote(target)} changes, not what it pointed to.`;
  return [
    ...through,
    ...repointed.map((candidate): Candidate => ({ ...candidate, safety: "check", consequence: unseen })),
  ];
}

async function pointsSomewhere(target: Node, context: RuleContext): Promise<boolean> {
  if (isJustAllocated(target)) return true;
  const { program } = context;
  const variable = await variableOf(program, target);
  if (variable && isStillNil(variable, target)) return false;
  const isOnlyWrite = !variable?.uses.some((use) => use !== target && writerOf(use));
  if (variable && ["param", "receiver"].includes(variable.object.kind))
    return isOnlyWrite || isKnownNotNil(context, target);
  if (variable && (variable.uses.some(isWrittenThrough) || isGuarded(target) || wouldBeWasted(variable, target)))
    return true;
  // A variable that starts as a cursor into some structure is as likely meant to move on.
  if (variable?.value) return isOnlyWrite && isStill(variable.value) && !isInLoopWithout(target, variable.declaration);
  if (variable) return variable.declaration.type === "type_switch_statement";
  if (await isKnownNotNil(context, target)) return true;

  const declaration = (await program.expression(unparenthesized(target)))?.object?.declaration;
  const declared = declaration && context.file(declaration.path)?.nodeAt(declaration);
  const initial = declared?.parent?.field("value")?.children[0];
  if (initial) return isFresh(context, initial);
  const uses = declared ? await program.references(declared) : [];
  return uses.some((use) => isWrittenThrough(context.file(use.path)?.nodeAt(use).closest(target.type) ?? target));
}

/** Whether a `var p *T` may not have been given a pointer yet, so that writing through it would panic. */
function isStillNil({ declaration, value, uses }: Variable, target: Node): boolean {
  const isSetOnTheWay = (use: Node): boolean => {
    const writer = writerOf(use);
    return writer?.parent !== undefined && writer.end <= target.start && contains(writer.parent, target);
  };
  return declaration.type === "var_spec" && !value && !uses.some(isSetOnTheWay) && !isGuarded(target);
}

/** Whether repointing a local would leave a pointer unused: the new one, or the one that it was just defined with. */
function wouldBeWasted({ object, declaration, value, uses }: Variable, target: Node): boolean {
  if (object.kind !== "local" || isInLoopWithout(target, declaration)) return false;
  const assignment = writerOf(target);
  const isInClosure = uses.some((use) => use.closest(...FUNCTIONS) !== declaration.closest(...FUNCTIONS));
  if (!assignment || isInClosure || (declaration.type === "var_spec" && !value)) return false;
  const isReadLater = uses.some((use) => use.start >= assignment.end);
  const isFirstUse = value !== undefined && uses[0] === target && assignment.parent === declaration.parent;
  return !isReadLater || isFirstUse;
}

/** Whether the statement before gives the pointer a `new` value, which repointing it would throw away unused. */
function isJustAllocated(target: Node): boolean {
  const assignment = writerOf(target);
  const previous = assignment?.parent?.children.findLast(({ end }) => end <= assignment.start);
  return (
    sameCode(previous?.field("left"), target) &&
    previous?.field("right")?.children[0]?.field("function")?.text === "new"
  );
}

function isWrittenThrough(pointer: Node): boolean {
  const star = withParentheses(pointer).parent;
  return star !== undefined && unaryOperand(star, "*") !== undefined && writerOf(star) !== undefined;
}

/** `new(T)` or the address of a variable, as opposed to a literal that is a default to be replaced. */
function isStill(initial: Node): boolean {
  const target = unaryOperand(initial, "&");
  return target ? target.type === "identifier" : initial.field("function")?.text === "new";
}

function isInLoopWithout(use: Node, declaration: Node): boolean {
  return (use.closest("for_statement")?.start ?? 0) > declaration.start;
}
