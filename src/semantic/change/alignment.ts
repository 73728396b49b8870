import type { Parameter } from "../../checker/declarations.ts";
import { paramsOf, resultsOf, type Declaration } from "./declaration.ts";
import type { Matcher } from "./matcher.ts";
import { isSameWord } from "./tokens.ts";

/** A declaration in both versions. */
export interface Pair {
  matcher: Matcher;
  was: Declaration;
  now: Declaration;
}

/** For each new parameter or result, the position of the old one that it continues. */
export type Alignment = (number | undefined)[];

/** Aligns two lists by each likeness in turn. Where several are alike, their order decides if none came or went. */
export function alignBy<Old, New>(
  was: readonly Old[],
  now: readonly New[],
  ...likenesses: ((a: Old, b: New) => boolean)[]
): Alignment {
  const sources: Alignment = now.map(() => undefined);
  for (const isLike of likenesses) {
    for (const [index, target] of now.entries()) {
      if (sources[index] !== undefined) continue;
      const olds = [...was.entries()].filter(([at, old]) => !sources.includes(at) && isLike(old, target));
      const [first] = olds;
      const rivals = first ? now.filter((other, at) => sources[at] === undefined && isLike(first[1], other)) : [];
      if (olds.length === rivals.length) sources[index] = first?.[0];
    }
  }
  return sources;
}

/** By name, then by type, then by position among those of one type. */
export function align(
  { matcher, was, now }: Pair,
  before: readonly Parameter[],
  after: readonly Parameter[],
): Alignment {
  const isSameType = (a: Parameter, b: Parameter): boolean => matcher.isSameType(a.type, was, b.type, now);
  const isSameName = (a: Parameter, b: Parameter): boolean => isNamed(a) && isSameWord(a.name, b.name);
  const bare = (parameter: Parameter): Parameter => ({
    ...parameter,
    type: parameter.type.replace(/^(\*|\.\.\.|\[\])/, ""),
  });
  return alignBy(
    before,
    after,
    (a, b) => isSameName(a, b) && isSameType(a, b),
    isSameType,
    isSameName,
    (a, b) => isSameType(a, b) && before.indexOf(a) === after.indexOf(b),
    (a, b) => isSameType(bare(a), bare(b)),
  );
}

export function alignParams(pair: Pair): Alignment {
  return align(pair, paramsOf(pair.was), paramsOf(pair.now));
}

/** If as many are left, one that stands where an unmatched one stood has only got another type. */
export function alignResults(pair: Pair): Alignment {
  const sources = align(pair, resultsOf(pair.was), resultsOf(pair.now));
  const isInPlace = sources.length === resultsOf(pair.was).length && sources.every((at, i) => (at ?? i) === i);
  return isInPlace ? sources.map((_, i) => i) : sources;
}

/** Whether every old one is still there, in its place, and none was added. */
export function isIdentity(alignment: Alignment, oldCount: number): boolean {
  return alignment.length === oldCount && alignment.every((source, index) => source === index);
}

export function hasSameParams(pair: Pair): boolean {
  return isIdentity(alignParams(pair), paramsOf(pair.was).length);
}

export function hasSameResults(pair: Pair): boolean {
  return isIdentity(alignResults(pair), resultsOf(pair.was).length);
}

/** Whether a parameter or result that stayed has another type. */
export function hasOtherTypes(pair: Pair): boolean {
  const { matcher, was, now } = pair;
  return [paramsOf, resultsOf].some((listOf) =>
    (listOf === paramsOf ? alignParams : alignResults)(pair).some((source, i) => {
      const [a, b] = [listOf(was)[source ?? -1], listOf(now)[i]];
      return a !== undefined && b !== undefined && !matcher.isSameType(a.type, was, b.type, now);
    }),
  );
}

export function isNamed({ name }: Parameter): boolean {
  return name !== "" && name !== "_";
}
