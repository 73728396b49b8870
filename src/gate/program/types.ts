import type { Field } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { aType } from "../../fix/quote.ts";
import { isNumber } from "../../semantic/kinds.ts";
import { widthOf } from "../../semantic/number-range.ts";
import { doubt } from "../doubt.ts";
import { convertedIn, quoted } from "../trees.ts";
import { typeSymbol, type Comparison, type Scope } from "./comparison.ts";

/** Whether an old type is a new one, once the names in it are followed. A name that is not shown to be throws its doubt. */
export async function isSameType(c: Comparison, old: GoType | undefined, now: GoType | undefined): Promise<boolean> {
  if (!old || !now) return old === now;
  if (identical(old, now)) return true;
  if (old.named && now.named && old.kind !== "typeParam") {
    const [was, is] = [typeSymbol(old.named), typeSymbol(now.named)];
    if (!c.isKept(was, is)) {
      if (old.kind !== now.kind || !(await c.isGone(was))) return false;
      await c.sameSymbols(was, is);
    }
    return areSameTypes(c, old.named.arguments, now.named.arguments);
  }
  if (old.kind === "struct" && now.kind === "struct" && !old.named && !now.named) {
    const [olds, news] = [await c.old.program.fields(old), await c.now.program.fields(now)];
    const names = (fields: Field[]): string =>
      JSON.stringify(fields.map(({ name, embedded, tag }) => [embedded || name, tag]));
    const types = (fields: Field[]): GoType[] => fields.map(({ type }) => type);
    return names(olds) === names(news) && areSameTypes(c, types(olds), types(news));
  }
  const outline = ({ kind, length, direction, variadic, params }: GoType): string =>
    [kind, length, direction, variadic, params?.length].join();
  const parts = ({ key, elem, params = [], results = [] }: GoType): GoType[] =>
    [key ?? [], elem ?? [], [...params, ...results].map(({ type }) => type)].flat();
  if (old.named || now.named || outline(old) !== outline(now) || parts(old).length === 0) return false;
  return areSameTypes(c, parts(old), parts(now));
}

async function areSameTypes(c: Comparison, olds: GoType[], news: GoType[]): Promise<boolean> {
  for (const [i, old] of olds.entries()) if (!(await isSameType(c, old, news[i]))) return false;
  return olds.length === news.length;
}

export async function sameTypes(c: Comparison, old: Tree, now: Tree, { widens }: Pick<Scope, "widens">): Promise<void> {
  if ((widens && isWidened(old.type, now.type)) || (await isSameType(c, old.type, now.type))) return;
  if (!old.type || !now.type || [old.type, now.type].some(({ kind }) => kind === "func" || kind === "tuple"))
    c.differ(old, now);
  doubt(
    `${quoted(c.now, now)} is ${aType(now.type)}, where the old code had ${aType(old.type)}. Check that it means the same.`,
  );
}

/**
 * Whether a type holds every value of another on every target, and says nothing new about it: a wider plain number of
 * the same kind, or a string with a name. A defined number may have a unit.
 */
export function isWidened(narrow: GoType | undefined, wide: GoType | undefined): boolean {
  if (!narrow || narrow.kind !== wide?.kind || narrow.named) return false;
  if (narrow.kind === "string") return true;
  return isNumber(narrow) && !wide.named && [32, 64].every((word) => widthOf(wide, word) >= widthOf(narrow, word));
}

export function withoutWidening(value: Tree): Tree {
  const operand = convertedIn(value);
  return operand && isWidened(operand.type, value.type) ? withoutWidening(operand) : value;
}

/** Compares two values that go to a place whose type was widened. */
export async function sameWidenedValue(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const [was, is] = [withoutWidening(old), withoutWidening(now)];
  await c.same(was, is, was.constant === undefined ? scope : { ...scope, widens: true });
}

/** Whether a type of `sync/atomic` holds what a plain type held. */
export function isAtomicOf(plain: GoType | undefined, { named }: GoType): boolean {
  return named?.package === "sync/atomic" && named.name.toLowerCase() === plain?.identity;
}
