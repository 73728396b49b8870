import type { GoType } from "../../checker/go-type.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import type { Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Value } from "../../semantic/assertions/flows.ts";
import { areNamesakes } from "../../semantic/assertions/likeness.ts";
import type { Site } from "../../semantic/assertions/site.ts";

const MOST_PLACES = 5;

/** Where the repository puts the values into the interface. */
export function sourceNotes(context: RuleContext, values: Value[]): Note[] {
  return values
    .filter(({ at }) => context.file(at.path))
    .slice(0, MOST_PLACES)
    .map(({ at, type, untyped }) => ({
      at,
      message: untyped
        ? `this constant takes its default type, ${quote(type)}`
        : `${aType(type)} is put into the interface here`,
    }));
}

/** A sentence that names the dependency which makes the values, since there is no line to point to. */
export function dependencyNote(context: RuleContext, values: Value[]): string | undefined {
  const foreign = values.find(({ at }) => !context.file(at.path));
  return foreign && `Package ${quote(foreign.package)} hands out ${aType(foreign.type)}.`;
}

export function subjectOf({ operand }: Site): string {
  return operand ? quote(operand) : "the value";
}

/** "an `int` or a `string`" */
export function heldTypes(values: Pick<Value, "type">[], asked: GoType): string {
  const names = [...new Set(values.map(({ type }) => describe(type, asked)))];
  return listed(names.length > 3 ? [...names.slice(0, 2), "other types"] : names, "or");
}

/** A type with its article, and with its import path if the other one has the same name. */
export function describe(type: GoType, other: GoType): string {
  const home = (type.named ?? type.elem?.named)?.package;
  return home && areNamesakes(type, other) ? `${aType(type)} from \`${home}\`` : aType(type);
}

export function sentences(...parts: (string | undefined | false)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** Sites that ask the same values for the same type make one mistake. */
export function repeatKeyOf(asked: GoType, values: Value[]): string {
  return [asked.identity, ...values.map(({ at }) => `${at.path}:${at.start}`).sort()].join(" ");
}
