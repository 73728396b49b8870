import { uncopyablePart } from "../../checker/library.ts";
import { asCall, callAround, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { isKnownNotNil, livenessAfter } from "../../semantic/local-flow.ts";
import {
  isAddressed,
  isDereferenced,
  isSelected,
  isWrittenThrough,
  oppositeOf,
  variableOf,
  writerOf,
} from "../../semantic/variables.ts";
import { copyOrAlias, type Idiom, type Meaning, type Rival, type Survivor } from "../../fix/copy-or-alias.ts";
import { aType, quote } from "../../fix/quote.ts";
import { handoverAt } from "../convert/handover.ts";
import type { VariableFacts } from "./variable-facts.ts";

// A variable that is defined as a pointer and used as a value, or the reverse, is a copy or an alias:
// `x := *p` with uses of `x`, or `x := p` with uses of `*x`.

const IDIOMS: Idiom<VariableFacts>[] = [
  {
    name: "`*x = value`, or `x = &other`",
    favours: "alias",
    fits: ({ isPointer, tally }) =>
      !isPointer && tally.needNewType.some((use) => isWrittenThrough(use) || oppositeOf(use)?.operator === "&"),
  },
  { name: "saved before the original changes", favours: "copy", fits: ({ isOutdated }) => isOutdated === "yes" },
  {
    name: "`x = value`, a working copy",
    favours: "copy",
    fits: isWorkingCopy,
  },
  {
    name: "a pointer that is used only if it is there",
    favours: "alias",
    fits: (facts) => facts.dependsOnNil && !isClone(facts),
  },
  { name: "`clone := p`, a second name", favours: "copy", fits: isClone },
  { name: "`x := &s.total`, then `x += n`", favours: "alias", fits: isUpdatedInPlace },
  { name: "`x := &y`, and never used as a pointer", favours: "copy", fits: isOnlyUsedAsValue },
  { name: "`x := list[i]`, then changed as a pointer", favours: "alias", fits: isElementInUse },
];

export interface VariableDecision {
  /** The meaning that the variable has if its definition is changed. */
  atDefinition: Meaning;
  survivors: Survivor[];
  areAlike: boolean;
}

/** Nothing if the definition leaves no room for the other meaning. */
export async function decideVariable(facts: VariableFacts, use: Node): Promise<VariableDecision | undefined> {
  const { context, variable, isPointer, originals, edits } = facts;
  const { name, object, value } = variable;
  const areAlike = doTheSame(facts);
  // A call's result has no original in sight. Only edits to one that may be shared suggest a missing `*`.
  const isResult = isPointer && value !== undefined && asCall(unparenthesized(value)) !== undefined;
  if (isResult && !areAlike && (edits.length === 0 || (await isKnownNotNil(context.program, value)))) return undefined;

  const [atDefinition, asWritten]: [Meaning, Meaning] = isPointer ? ["copy", "alias"] : ["alias", "copy"];
  const original = originals[0];
  const source = original && (original.isPointer ? `what ${quote(original.node)} points to` : quote(original.node));
  const lock = original && (await uncopyablePart(context.program, (isPointer && object.type.elem) || object.type));
  const rivals: Record<Meaning, Rival> = {
    copy: {
      title: `Make ${quote(name)} a copy`,
      defect: lock ? `${aType(lock)} must not be copied` : original && (await lostWrite(facts)),
      caution: source
        ? `${quote(name)} is then a copy of ${source}, and a change to one does not reach the other.`
        : `Assigning to ${quote(name)} then changes what earlier pointers to it show.`,
    },
    alias: {
      title: `Make ${quote(name)} a pointer`,
      caution: source
        ? `${quote(name)} then shares ${source}, and a change to one is a change to the other.`
        : `Assigning to ${quote(name)} then leaves earlier pointers to it as they are.`,
    },
  };
  if (!areAlike && !rivals[asWritten].defect && context.isChanged(use) && !context.isChanged(variable.declaration))
    rivals[atDefinition].defect ??= `the change wrote this use for the definition that ${quote(name)} already had`;
  const rivalry = { ...rivals, areAlike, facts, idioms: areAlike ? [] : IDIOMS, otherwise: asWritten };
  return { atDefinition, areAlike, survivors: await copyOrAlias(context, use, rivalry) };
}

function doTheSame({ originals, edits, escapes, isOutdated, dependsOnNil, variable }: VariableFacts): boolean {
  if (originals.length === 0) return !escapes || !variable.uses.some(writerOf);
  return edits.length === 0 && !escapes && isOutdated === "no" && !dependsOnNil;
}

/** A change to a copy that nothing goes on to read was meant for the original. */
async function lostWrite({ context, variable, edits }: VariableFacts): Promise<string | undefined> {
  const { program } = context;
  for (const edit of edits) {
    const statement = writerOf(isDereferenced(edit) ? (withParentheses(edit).parent ?? edit) : edit);
    const handover = statement
      ? undefined
      : await handoverAt({ context, site: edit, place: await program.wanted(edit) });
    const end = statement ?? (handover?.isOnlyForWrites ? callAround(edit)?.node : undefined);
    const isOwn = variable.uses.some((use) => contains(edit, use));
    if (end && isOwn && (await livenessAfter(program, variable.name, end)).isLive === "no")
      return `nothing reads ${quote(variable.name)} after line ${edit.line}, so that write would be lost`;
  }
  return undefined;
}

/** Only after `&` may `x += n` as well be meant to change the original. */
function isWorkingCopy({ isPointer, edits, variable: { value } }: VariableFacts): boolean {
  const writers = edits.filter(({ type }) => type === "identifier").flatMap((edit) => writerOf(edit) ?? []);
  return isPointer && writers.some(({ operator }) => operator === "=" || value?.operator !== "&");
}

/** A second name for a pointer is of no use, and neither is the address of a name for a stored one that is edited. */
function isClone({ isPointer, variable: { value }, tally, edits }: VariableFacts): boolean {
  const isHandedOut = tally.needNewType.some((use) => isAddressed(use) && use.closest("return_statement"));
  const isOnlyHandedOut = isHandedOut && tally.acceptEither.length === 0;
  const isEditedCopy = edits.length > 0 && tally.needNewType.some(isAddressed);
  return isPointer && value?.operator !== "&" && (value?.type === "identifier" || isOnlyHandedOut || isEditedCopy);
}

/** To change something in place is a reason to take its address, unless it is a loop's counter or has a name already. */
function isUpdatedInPlace({ isPointer, edits, originals, variable }: VariableFacts): boolean {
  const hasName = originals.every(({ node }) => node.type === "identifier");
  return isPointer && edits.length > 0 && !hasName && variable.declaration.parent?.type !== "for_clause";
}

function isOnlyUsedAsValue({ isPointer, variable: { value }, tally }: VariableFacts): boolean {
  return isPointer && value?.operator === "&" && !tally.acceptEither.some(isSelected);
}

/** An element that the function itself edits may as well be a template, unless a loop visits them all. */
async function isElementInUse({ context, isPointer, originals, edits, isOutdated }: VariableFacts): Promise<boolean> {
  const element = originals[0]?.node;
  if (isPointer || element?.type !== "index_expression" || isOutdated !== "no") return false;
  const index = await variableOf(context.program, element.field("index") ?? element);
  const isLooped = index?.declaration.type === "range_clause" || index?.declaration.parent?.type === "for_clause";
  return isLooped || !edits.some(writerOf);
}
