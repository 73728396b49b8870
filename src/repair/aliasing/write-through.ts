import { prefixed } from "../../syntax/code.ts";
import { FUNCTIONS, unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { findRoutes, proposeRoutes } from "../convert/search.ts";
import { isAssignable } from "../convert/step.ts";
import { labelOf } from "../../fix/label.ts";
import { adjacentValue, isReadAfter } from "../../semantic/liveness.ts";
import type { Mismatch } from "../convert/mismatch.ts";
import { isFresh, isGuarded, isInNilBranch, isKnownNotNil } from "../../semantic/nil-guard.ts";
import {
  isAddressed,
  isDereferenced,
  isSelected,
  pathFrom,
  isWrittenThrough,
  oppositeOf,
  sameCode,
  variableOf,
  writerOf,
  type Variable,
} from "../../semantic/variables.ts";

const SHARED = "Whatever else holds the pointer sees the change.";

/**
 * `p = value` is either `*p = value` or `p = &value`. Both compile, and the second loses the write
 * if something else holds the pointer. Nothing where the code shows no sign of that.
 */
export async function writeThrough({ node, value, goal }: Mismatch): Promise<Candidate[] | undefined> {
  const { context, place, type } = goal;
  const opposite = place?.place === "assignment" ? oppositeOf(node) : undefined;
  const target = opposite && unparenthesized(opposite);
  if (!target || !type.elem || !(await isAssignable(goal, value.type, type.elem))) return undefined;
  const isUpdate = node.descendants("unary_expression").some((part) => sameCode(unaryOperand(part, "*"), target));
  // A part of what it points to, as in `link = (*link).next`, may as well be where the pointer moves on to.
  if (isUpdate && !value.addressable) return assignToPointee(context, target);
  if (isUpdate && isStepOfLoop(target)) return undefined;
  if (!(await isMeantForPointee(context, target)) && !(await staysInPlace(context, target))) return undefined;

  const repointed = await proposeRoutes((await findRoutes(value, goal)).slice(0, 1), goal);
  const unseen = `Only ${quote(target)} changes, not what it pointed to.`;
  return [
    ...(await assignToPointee(context, target, SHARED)),
    ...repointed.map((candidate): Candidate => ({ ...candidate, safety: "check", consequence: unseen })),
  ];
}

/** The same for `p, err = f()`, where only the `*` can be added. */
export async function writeResultThrough(context: RuleContext, target: Node): Promise<Candidate[]> {
  const isMeant = (await isMeantForPointee(context, target)) || (await staysInPlace(context, target));
  return isMeant ? assignToPointee(context, target, SHARED) : [];
}

export function assignToPointee(context: RuleContext, target: Node, consequence?: string): Promise<Candidate[]> {
  const label = labelOf([`assign to what ${quote(target)} points to`], [consequence]);
  return propose(context, target, label, (draft) => draft.rewrite(target, prefixed("*", target)));
}

/** Whether repointing would throw away a pointer unused, the old one or the new, or other code writes through it. */
export async function isMeantForPointee(context: RuleContext, target: Node): Promise<boolean> {
  const earlier = adjacentValue(target, "before");
  if (earlier) return earlier.type !== "nil";
  const variable = await variableOf(context.program, target);
  const isUnset = variable !== undefined && startsNil(variable);
  if (isInNilBranch(target, target) || (isUnset && !variable.uses.some((use) => use.end < target.start))) return false;
  if (adjacentValue(target, "after") || (await isLostWithItsHolder(context, target))) return true;
  return (!isUnset || isSetBefore(variable, target)) && (await usesOf(context, target)).some(isWrittenThrough);
}

/** Whether the pointer is a variable, or a field of a copy, that nothing reads afterwards. */
async function isLostWithItsHolder({ program }: RuleContext, target: Node): Promise<boolean> {
  const owner = target.type === "selector_expression" ? target.field("operand") : undefined;
  const holder = await variableOf(program, owner ?? target);
  const assignment = writerOf(target);
  if (!holder || !assignment) return false;
  if (!owner) return !isReadAfter(holder, assignment);
  const { type } = holder.object;
  // A promoted field may lie behind a pointer, and a method may read any field.
  const fields = type.kind === "struct" ? (await program.fields(type)).map(({ name }) => name) : [];
  const fieldOf = (use: Node): string => (isSelected(use) && use.parent?.field("field")?.text) || "";
  const uses = holder.uses.filter((use) => fieldOf(use) === fieldOf(owner) || !fields.includes(fieldOf(use)));
  return fields.includes(fieldOf(owner)) && !isReadAfter({ ...holder, uses }, assignment);
}

/** The weaker sign: the pointer is known to lead somewhere, and nothing else ever moves it. */
async function staysInPlace(context: RuleContext, target: Node): Promise<boolean> {
  if (isInNilBranch(target, target) || (await isGivenItsOwnCopy(context, target))) return false;
  const variable = await variableOf(context.program, target);
  if (!variable) {
    const initial = (await declaredName(context, target))?.parent?.field("value")?.children[0];
    return (await isKnownNotNil(context, target)) || (initial !== undefined && (await isFresh(context, initial)));
  }
  const { object, declaration, value, uses } = variable;
  if (movesAlongList(variable, target)) return false;
  if (isGuarded(target) || declaration.type === "type_switch_statement") return true;
  const others = uses.filter((use) => use !== target && writerOf(use));
  // `p = *q` asks for a copy. Without the `*`, later edits through `p` would reach what `q` points to.
  if (value && unaryOperand(oppositeOf(target) ?? target, "*")) {
    const sources = [value, ...others.map((use) => oppositeOf(use) ?? use)];
    return (await Promise.all(sources.map((source) => isFresh(context, source)))).every(Boolean);
  }
  if (others.length > 0) return false;
  if (["param", "receiver"].includes(object.kind))
    return !isOneOfSeveralResults(variable, target) && !isLinkedFromValue(variable, target);
  // A variable that starts as a cursor into some structure, or is assigned in a loop, is as likely meant to move on.
  return value !== undefined && isStill(value) && (target.closest("for_statement")?.start ?? 0) <= declaration.start;
}

/** Whether the assignment runs in every round of a loop, as the step of a walk does. */
function isStepOfLoop(target: Node): boolean {
  const { parent } = writerOf(target) ?? {};
  return parent?.type === "for_clause" || parent?.parent?.parent?.type === "for_statement";
}

/** After `edited := *p`, a struct was copied so that the original stays as it is. A slice is copied to be stored back. */
async function isGivenItsOwnCopy({ program }: RuleContext, target: Node): Promise<boolean> {
  const { value, object } = (await variableOf(program, oppositeOf(target) ?? target)) ?? {};
  return value !== undefined && object?.type.kind === "struct" && sameCode(unaryOperand(value, "*"), target);
}

/** After `p := &list[0]`, `p = list[i]` moves on to that element. Written through, it would overwrite the first. */
function movesAlongList({ value, uses }: Variable, target: Node): boolean {
  const listOf = (element: Node | undefined): Node | undefined =>
    element?.type === "index_expression" ? element.field("operand") : undefined;
  const list = listOf(oppositeOf(target));
  const sources = [value, ...uses.filter(writerOf).map(oppositeOf)];
  return list !== undefined && sources.some((source) => sameCode(listOf(source && unaryOperand(source, "&")), list));
}

/** A function that fills in its parameter hands that one back. One that returns others too is making a new value. */
function isOneOfSeveralResults({ name, uses }: Variable, target: Node): boolean {
  const results = uses.find((use) => use.start > target.end && use.parent?.parent?.type === "return_statement")?.parent;
  const index = results?.children.findIndex(({ text }) => text === name.text) ?? -1;
  const home = target.closest(...FUNCTIONS);
  const returns = home?.descendants("return_statement").filter((node) => node.closest(...FUNCTIONS) === home) ?? [];
  return returns.some(({ children }) => ![name.text, "nil"].includes(children[0]?.children[index]?.text ?? "nil"));
}

/** In `n = Node{parent: n}`, the new value refers to the old one, which must therefore stay. */
function isLinkedFromValue({ uses }: Variable, target: Node): boolean {
  const value = oppositeOf(target);
  const links = uses.filter((use) => value?.type === "composite_literal" && contains(value, use));
  return links.some((use) => isAddressed(pathFrom(use)) || use.parent?.type === "literal_element");
}

function startsNil({ declaration, value, object }: Variable): boolean {
  return (declaration.type === "var_spec" && !value) || object.kind === "result";
}

/** Whether a variable has surely been given a pointer, so that writing through it cannot panic. */
function isSetBefore({ uses }: Variable, target: Node): boolean {
  const showsPointer = (use: Node): boolean => {
    const statement = writerOf(use) ?? (isDereferenced(use) ? use.closest("if_statement", "block") : undefined);
    return statement?.parent !== undefined && statement.end <= target.start && contains(statement.parent, target);
  };
  return uses.some(showsPointer) || isGuarded(target);
}

async function declaredName(context: RuleContext, target: Node): Promise<Node | undefined> {
  const declaration = (await context.program.expression(target))?.object?.declaration;
  return declaration && context.file(declaration.path)?.nodeAt(declaration);
}

/** The expressions that name the same variable or field. */
async function usesOf(context: RuleContext, target: Node): Promise<Node[]> {
  const declared = await declaredName(context, target);
  const uses = declared ? await context.program.references(declared) : [];
  return uses.flatMap((use) => context.file(use.path)?.nodeAt(use).closest(target.type) ?? []);
}

/** `new(T)` or the address of a variable, as opposed to a literal that is a default to be replaced. */
function isStill(initial: Node): boolean {
  const target = unaryOperand(initial, "&");
  return target ? target.type === "identifier" : initial.field("function")?.text === "new";
}
