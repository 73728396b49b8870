import * as z from "zod";
import type { Span } from "../syntax/span.ts";
import { TYPE_KINDS, type GoType } from "./go-type.ts";

const LINKED = Symbol("the place that a type was asked about");

interface Linked {
  [LINKED]: Span | undefined;
}

/** The parts of a description that refer to other types are checked as they are linked. */
export const typeDescription = z.looseObject({
  id: z.int(),
  identity: z.string(),
  text: z.string(),
  kind: z.enum(TYPE_KINDS),
  untyped: z.boolean(),
});

/** Replaces each type handle in an answer with its type, and leaves out each `null`. Types may refer to themselves. */
export function linkTypes(answer: unknown, descriptions: z.infer<typeof typeDescription>[], at?: Span): unknown {
  const types = new Map(descriptions.map(({ id }) => [id, Object.defineProperty({}, LINKED, { value: at })]));
  const link = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value ?? undefined;
    if (Array.isArray(value)) return value.map(link);
    if ("$type" in value) {
      const type = types.get(Number(value.$type));
      if (!type) throw new Error(`The checker did not describe type ${String(value.$type)}`);
      return type;
    }
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, part]) => (part === null ? [] : [[key, link(part)]])),
    );
  };
  for (const description of descriptions) Object.assign(types.get(description.id) ?? {}, link(description));
  return link(answer);
}

export function isLinkedType(value: unknown): value is GoType {
  return typeof value === "object" && value !== null && LINKED in value;
}

/** The place from which a type's `text` is seen, so that its fields and methods are worded alike. */
export function seenFrom(type: GoType): Span | undefined {
  return (type as GoType & Linked)[LINKED];
}
