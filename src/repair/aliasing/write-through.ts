import type { GoType } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import { prefixed } from "../../syntax/code.ts";
import { unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { definitionsOf, isKnownNotNil, livenessAfter, nilnessOf } from "../../semantic/local-flow.ts";
import { whyOftenNil } from "../../semantic/nil-source.ts";
import {
  isDereferenced,
  isSelected,
  isWrittenThrough,
  oppositeOf,
  sameCode,
  variableOf,
  writerOf,
  type Variable,
} from "../../semantic/variables.ts";
import { copyOrAlias, favoured, type Idiom, type Survivor } from "../../fix/copy-or-alias.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { cautioned, labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Mismatch } from "../convert/mismatch.ts";
import { isAssignable } from "../convert/step.ts";

// `p = value` is either `*p = value`, which copies the value into what `p` points to, or `p = &value`.

interface Assignment {
  context: RuleContext;
  /** The pointer on the left. */
  target: Node;
  /** Nothing for one of a call's results. */
  value?: Node;
  variable?: Variable;
  isAddressable: boolean;
}

const SHARED = "Whatever else holds the pointer sees the change.";

const OF_PURPOSE: Idiom<Assignment>[] = [
  { name: "`p = new(T)`, then `p = value`", favours: "copy", fits: replacesUnreadPointer },
  {
    name: "`n = Node{parent: n}`",
    favours: "alias",
    fits: (facts) => mentionsOf(facts).some(({ parent }) => parent?.type === "literal_element"),
  },
  { name: "`link = (*link).next`", favours: "alias", fits: (facts) => facts.isAddressable && readsPointee(facts) },
  { name: "`n = *n + 1`", favours: "copy", fits: readsPointee },
  { name: "`*p = other` elsewhere", favours: "copy", fits: isWrittenThroughElsewhere },
];

const IDIOMS: Idiom<Assignment>[] = [
  ...OF_PURPOSE,
  { name: "`edited := *p`, then `p = edited`", favours: "alias", fits: isGivenItsEditedCopy },
  {
    name: "a parameter that is filled in",
    favours: "copy",
    fits: ({ variable, target }) =>
      ["param", "receiver"].includes(variable?.object.kind ?? "") &&
      !variable?.uses.some((use) => use !== target && writerOf(use)),
  },
  {
    name: "`p := &list[0]`, then `p = list[i]`",
    favours: "alias",
    fits: ({ variable, value, isAddressable }) => variable !== undefined && isAddressable && value?.operator !== "*",
  },
  {
    name: "a pointer that is known to lead somewhere",
    favours: "copy",
    fits: ({ context, target }) => isKnownNotNil(context.program, target),
  },
];

/** Weighs `*p = value` against the fixes that repoint. Nothing if it is no rival to them. */
export async function writeThrough(
  { node, value, goal }: Mismatch,
  repoint: () => Promise<Candidate[]>,
): Promise<Candidate[] | undefined> {
  const { context, place, type } = goal;
  const opposite = place?.place === "assignment" ? oppositeOf(node) : undefined;
  const target = opposite && unparenthesized(opposite);
  if (!target || !type.elem || !(await isAssignable(goal, value.type, type.elem))) return undefined;
  const assignment = await assignmentTo(context, target);
  const survivors = await decide(assignment, type.elem);
  if (survivors.every(({ meaning }) => meaning === "alias") && survivors.length > 0) return undefined;
  const proposals = survivors.map(async (survivor) => {
    if (survivor.meaning === "alias") return (await repoint()).map((one) => cautioned(one, survivor.caution));
    // That a pointer is often nil proves nothing, but it is reason enough not to offer this as a mere alternative.
    const isUnlikely =
      survivor !== survivors[0] && (target.type === "index_expression" || (await whyOftenNil(context, target)));
    return isUnlikely ? [] : assignToPointee(context, target, survivor.caution);
  });
  const [first = [], second = []] = await Promise.all(proposals);
  return [...first.slice(0, 1), ...second.slice(0, 1), ...first.slice(1)];
}

/** The same for `p, err = f()`, where only the `*` can be added. */
export async function writeResultThrough(context: RuleContext, target: Node): Promise<Candidate[]> {
  const elem = (await context.program.expression(target))?.type.elem;
  const [first] = elem ? await decide(await assignmentTo(context, target), elem) : [];
  return first?.meaning === "copy" ? assignToPointee(context, target, first.caution) : [];
}

export async function assignToPointee(context: RuleContext, target: Node, caution?: string): Promise<Candidate[]> {
  const risk = (await isKnownNotNil(context.program, target)) ? undefined : `It panics if ${quote(target)} is nil.`;
  const label = labelOf([`assign to what ${quote(target)} points to`], [caution, risk]);
  return propose(context, target, label, (draft) => draft.rewrite(target, prefixed("*", target)));
}

/** Whether an assignment shows that the pointer on its left is there to be written through. */
export async function isMeantForPointee(context: RuleContext, target: Node): Promise<boolean> {
  if ((await nilnessOf(context.program, target)).state === "nil") return false;
  return (
    (await isDead(context, target)) || (await favoured(OF_PURPOSE, await assignmentTo(context, target))) === "copy"
  );
}

async function assignmentTo(context: RuleContext, target: Node): Promise<Assignment> {
  const opposite = oppositeOf(target);
  const value = opposite && unparenthesized(opposite);
  const isAddressable = value !== undefined && (await context.program.expression(value))?.mode === "variable";
  return { context, target, value, isAddressable, variable: await variableOf(context.program, target) };
}

async function decide(assignment: Assignment, elem: GoType): Promise<Survivor[]> {
  const { context, target, isAddressable } = assignment;
  const isLost = await isDead(context, target);
  const { state, source } = await nilnessOf(context.program, target);
  // A way on which it is unset may never be taken, which is the likelier if the other reading is of no use at all.
  const isUnset = state === "nil" || (!isLost && (source === "zero" || source === "literal"));
  const mayBeMissing = !isLost && state !== "notNil" && (await context.program.expression(target))?.mode === "mapIndex";
  const lock = isAddressable ? await uncopyablePart(context.program, elem) : undefined;
  return copyOrAlias(context, target, {
    copy: {
      title: `Assign to what ${quote(target)} points to`,
      defect:
        isUnset || mayBeMissing ? `${quote(target)} can be nil here` : lock && `${aType(lock)} must not be copied`,
      caution: SHARED,
    },
    alias: {
      title: `Point ${quote(target)} at the value`,
      defect: isLost ? `nothing reads ${quote(target)} afterwards, so the write would be lost` : undefined,
      caution: `Only ${quote(target)} changes, not what it pointed to.`,
    },
    facts: assignment,
    idioms: IDIOMS,
    otherwise: "alias",
  });
}

async function isDead({ program }: RuleContext, target: Node): Promise<boolean> {
  return (await livenessAfter(program, target)).isLive === "no";
}

/** Whether repointing would throw away a pointer that was only just set. */
async function replacesUnreadPointer({ context: { program }, target }: Assignment): Promise<boolean> {
  const [only, ...others] = await definitionsOf(program, target);
  if (!only?.target || others.length > 0 || only.kind !== "assigned" || !sameCode(only.target, target)) return false;
  return (await livenessAfter(program, only.target)).isLive === "no";
}

function mentionsOf({ value, target }: Assignment): Node[] {
  return value?.descendants(target.type).filter((part) => sameCode(part, target)) ?? [];
}

function readsPointee(assignment: Assignment): boolean {
  return mentionsOf(assignment).some((mention) => isDereferenced(mention) || isSelected(mention));
}

/** A struct is copied so that the original stays as it is. A slice is copied to be stored back. */
async function isGivenItsEditedCopy({ context, target, value }: Assignment): Promise<boolean> {
  const copy = value && (await variableOf(context.program, value));
  return (
    copy?.value !== undefined && copy.object.type.kind === "struct" && sameCode(unaryOperand(copy.value, "*"), target)
  );
}

async function isWrittenThroughElsewhere({ context, target }: Assignment): Promise<boolean> {
  const declaration = (await context.program.expression(target))?.object?.declaration;
  const uses = declaration && context.file(declaration.path) ? await context.program.references(declaration) : [];
  return uses.flatMap((use) => context.file(use.path)?.nodeAt(use).closest(target.type) ?? []).some(isWrittenThrough);
}
