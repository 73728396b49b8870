// Compares names and selectors by what they stand for.
import { identical } from "../../checker/go-type.ts";
import type { GoSymbol, Tree } from "../../checker/tree.ts";
import { quote } from "../../fix/quote.ts";
import { doubt } from "../doubt.ts";
import { addressedIn, child, childrenAs, isDefinition, isLocal, nameIn } from "../trees.ts";
import { keyOf, localKey, type Comparison, type Scope } from "./comparison.ts";
import { keepEffects } from "./effects.ts";
import { isSameType } from "./types.ts";

/** Compares two identifiers or two selectors, apart from their own types. */
export async function samePlaces(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const [was, is] = [nameIn(old), nameIn(now)];
  if (!was || !is || old.kind !== now.kind) c.differ(old, now);
  if (old.kind === "SelectorExpr") await sameHolders(c, old, now, scope);
  await sameNames(c, was, is, scope);
}

async function sameNames(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const [was, is] = [old.symbol, now.symbol];
  if (old.token === "_" && now.token === "_") return;
  if (!was || !is || isLocal(was) !== isLocal(is)) c.differ(old, now);
  if (isLocal(was)) {
    if (!isSameLocal(old, now, scope)) doubt(`Check that ${quote(now.token)} holds what ${quote(old.token)} did.`);
    return;
  }
  // The members of a struct or interface that is being compared whole are proven where they are used.
  if (scope.isWhole && isDefinition(old) && isDefinition(now) && was.name === is.name) return;
  const isUnchanged = was.kind === "builtin" || was.kind === "const" || (await isSameType(c, old.type, now.type));
  if (c.isKept(was, is) && isUnchanged) scope.kept.push([old, now]);
  else await c.sameSymbols(was, is);
}

function isSameLocal(old: Tree, now: Tree, { locals, isWhole }: Scope): boolean {
  const isDeclared = isDefinition(old);
  if (isDeclared !== isDefinition(now)) return false;
  if (!isWhole) return old.token === now.token;
  // A `goto` may name its label before that is declared, so a label is known by its name.
  if (old.symbol?.kind === "label") return old.token === now.token;
  if (isDeclared) locals.set(localKey(old), localKey(now));
  return locals.get(localKey(old)) === localKey(now);
}

/** Compares what stands before the dots. A field may have moved into a new struct that lies inside its old one. */
async function sameHolders(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const [was, is] = [holderOf(old), holderOf(now)];
  const [member, heir] = [nameIn(old)?.symbol, nameIn(now)?.symbol];
  if (!member || !heir) c.differ(old, now);
  if (c.isKept(member, heir)) return c.same(was.holder, is.holder, scope);
  const pointers = ({ embedded }: typeof was): string[] => embedded.filter((name) => name.startsWith("*"));
  if (pointers(was).length !== pointers(is).length) doubt(mustBeSet(pointers(is).at(-1)?.slice(1) ?? heir.owner));

  const nest = member.kind === "field" && is.holder.kind === "SelectorExpr" ? nameIn(is.holder)?.symbol : undefined;
  const sentence = await c.attempt(() => c.same(was.holder, is.holder, scope));
  if (sentence === undefined) return;
  if (!nest || !(await c.isNew(nest))) doubt(sentence);
  if (is.holder.type?.kind !== "struct") doubt(mustBeSet(nest.name));
  if (!c.settles(`nest of ${keyOf(member)}`, keyOf(nest))) c.differ(old, now);
  await c.same(was.holder, holderOf(is.holder).holder, scope);
}

function mustBeSet(field: string): string {
  return `Check that ${quote(field)} is set wherever it is now reached through.`;
}

/** A selector finds the same member through `x`, `&x` and `*x`. */
function holderOf(selector: Tree): { holder: Tree; embedded: string[] } {
  let [holder, embedded] = [child(selector, "X") ?? selector, selector.embedded ?? []];
  for (;;) {
    const isThrough = (holder.kind === "StarExpr" && holder.type?.kind === "struct") || holder.kind === "Embedded";
    const inner = isThrough && holder.mode !== "type" ? child(holder, "X") : addressedIn(holder);
    if (!inner) return { holder, embedded };
    [holder, embedded] = [inner, [...(holder.embedded ?? []), ...embedded]];
  }
}

/** Compares two literals field by field. The fix may have put some fields into a new struct inside the old one. */
export async function sameStructLiterals(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const olds = childrenAs(old, "Elts");
  const keyIn = (element: Tree): GoSymbol | undefined => child(element, "Key")?.symbol;
  const news: { element: Tree; nest?: GoSymbol }[] = [];
  for (const element of childrenAs(now, "Elts")) {
    const [nest, value] = [keyIn(element), child(element, "Value")];
    const inner = value?.kind === "CompositeLit" && value.type?.kind === "struct" ? childrenAs(value, "Elts") : [];
    const wasLiteral = olds.some((other) => identical(child(other, "Value")?.type, value?.type));
    const isNest = nest !== undefined && inner.length > 0 && !wasLiteral && (await c.isNew(nest));
    news.push(...(isNest ? inner.map((part) => ({ element: part, nest })) : [{ element }]));
  }
  if (olds.length !== news.length) c.differ(old, now);

  const renamed = [...news.entries()].filter(
    ([, { element }]) => !olds.some((other) => keyIn(other)?.name === keyIn(element)?.name),
  );
  const targets = olds.map((element) => {
    const namesake = news.findIndex((other) => keyIn(other.element)?.name === keyIn(element)?.name);
    return namesake < 0 ? renamed.shift()?.[0] : namesake;
  });
  for (const [i, element] of olds.entries()) {
    const [member, heir] = [keyIn(element), news[targets[i] ?? -1]];
    if (!member || !heir || (heir.nest && !c.settles(`nest of ${keyOf(member)}`, keyOf(heir.nest)))) c.differ(old, now);
    await c.same(element, heir.element, scope);
  }
  await keepEffects(
    c,
    olds,
    news.map(({ element }) => element),
    targets,
  );
}
