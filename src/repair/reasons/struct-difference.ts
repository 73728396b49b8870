import type { Field } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { someNames } from "./explained.ts";

const MOST_RETYPED = 4;

/** Each thing that keeps one struct from converting to another, as clauses. Tags do not count. */
export async function structDifferences(program: Program, given: GoType, wanted: GoType): Promise<string[]> {
  const [has, needs] = await Promise.all([program.fields(given), program.fields(wanted)]);
  const [from, to] =
    given.named && wanted.named && given.text !== wanted.text
      ? [quote(given), quote(wanted)]
      : ["the given struct", "the wanted one"];
  const pairs = needs.flatMap((field): [Field, Field][] => {
    const own = has.find(({ name }) => name === field.name);
    return own ? [[own, field]] : [];
  });
  const only = (fields: Field[], owner: string): string[] => {
    const alone = fields.filter(({ name }) => !pairs.some(([paired]) => paired.name === name));
    return alone.length > 0 ? [`only ${owner} has ${someNames(alone)}`] : [];
  };
  const those = (differ: (a: Field, b: Field) => boolean): Field[] =>
    pairs.filter(([a, b]) => differ(a, b)).map(([field]) => field);

  const retyped = pairs.filter(([a, b]) => !identical(a.type, b.type));
  const foreign = those((a, b) => !a.exported && a.package !== b.package);
  const embedded = those((a, b) => a.embedded !== b.embedded);
  const positions = pairs.map(([own]) => has.indexOf(own));
  const isReordered = positions.some((position, index) => position < (positions[index - 1] ?? -1));
  return [
    ...retyped
      .slice(0, MOST_RETYPED)
      .map(([a, b]) => `${quote(a.name)} is ${aType(a.type)} in ${from} and ${aType(b.type)} in ${to}`),
    ...(retyped.length > MOST_RETYPED ? [`so differ ${someNames(retyped.slice(MOST_RETYPED).map(([a]) => a))}`] : []),
    ...only(needs, to),
    ...only(has, from),
    ...(foreign.length > 0
      ? [
          `${someNames(foreign)} ${foreign.length === 1 ? "is" : "are"} unexported, and unexported fields of two packages never match`,
        ]
      : []),
    ...(embedded.length > 0 ? [`only one of them embeds ${someNames(embedded)}`] : []),
    ...(isReordered ? ["the fields are in another order"] : []),
  ];
}

/** The fields whose tags differ, which keeps two unnamed structs from being the same type. */
export async function retaggedFields(program: Program, given: GoType, wanted: GoType): Promise<string> {
  const [has, needs] = await Promise.all([program.fields(given), program.fields(wanted)]);
  return listed(has.filter(({ tag }, index) => tag !== needs[index]?.tag).map(({ name }) => quote(name)));
}
