// Shows that a new declaration is an old one under another name or in another place.
import type { GoType } from "../../checker/go-type.ts";
import { mayBeAskedFor, usersOf, type GoSymbol, type Tree } from "../../checker/tree.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Declaration } from "../../semantic/change/declaration.ts";
import { isBasic } from "../../semantic/kinds.ts";
import { doubt, doubting } from "../doubt.ts";
import { child, childrenAs } from "../trees.ts";
import { sameBodies } from "./calls.ts";
import { keyOf, newScope, type Comparison } from "./comparison.ts";
import { declaringName, functionOf, withoutNames } from "./functions.ts";
import { isAtomicOf, isSameType, isWidened } from "./types.ts";
import { valueOf } from "./unfold.ts";
import { usersUnchanged } from "./users.ts";

/** A symbol with the identifier that declares it. */
interface Named {
  symbol: GoSymbol;
  name: Tree;
}

export async function sameSymbols(c: Comparison, old: GoSymbol, now: GoSymbol): Promise<void> {
  const [oldName, newName] = [await declaringName(c.old, old), await declaringName(c.now, now)];
  if (!oldName || !newName || old.kind !== now.kind) doubt(notDefinedAlike(old, now));
  const [was, is] = [
    { symbol: old, name: oldName },
    { symbol: now, name: newName },
  ];
  if (old.kind === "const") return sameConstants(c, was, is);
  if (old.kind === "type") return sameNamedTypes(c, was, is);
  if (old.kind === "field" || old.kind === "global") return sameVariables(c, was, is);
  if (oldName.parent?.kind === "Field") return sameAbstractMethods(c, was, is);
  const [before, after] = [await functionOf(c.old, old), await functionOf(c.now, now)];
  if (!before || !after) doubt(notDefinedAlike(old, now));
  if (before.params.length !== after.params.length || before.isVariadic !== after.isVariadic)
    doubt(`${quote(now.name)} takes other parameters now. Check that it does what its callers need.`);
  return sameBodies(c, before, after, [...before.params.keys()]);
}

function notDefinedAlike(old: GoSymbol, now: GoSymbol): string {
  const subject = old.name === now.name ? "it" : quote(old.name);
  return `${quote(now.name)} is not defined as ${subject} was. Check that it does what these uses need.`;
}

/** Two variables, constants or types can be alike and stand for different things. So one must take the other's place. */
async function takesPlace(c: Comparison, old: GoSymbol, now: GoSymbol): Promise<void> {
  if (c.isKept(old, now)) return;
  const isOneToOne = c.settles(`heir of ${keyOf(old)}`, keyOf(now)) && c.settles(`origin of ${keyOf(now)}`, keyOf(old));
  if (!isOneToOne || !(await c.isGone(old)) || !(await c.isNew(now)))
    doubt(
      `${quote(now.name)} may be another thing than ${quote(old.name)} was. Check that it is what these uses need.`,
    );
}

async function sameValues(c: Comparison, was: Named, is: Named, widens: boolean): Promise<void> {
  const [old, now] = [valueOf(was.name), valueOf(is.name)];
  const hasValues = [was, is].some(({ name }) => childrenAs(name.parent, "Values").length > 0);
  await doubting(notDefinedAlike(was.symbol, is.symbol), async () => {
    if (old && now) await c.same(old, now, newScope(true, widens));
    // The next constant of a list repeats an expression, and is known by its value.
    else if (hasValues && was.symbol.kind !== "const") doubt("");
  });
}

async function sameConstants(c: Comparison, was: Named, is: Named): Promise<void> {
  if (was.name.constant !== is.name.constant || !(await isSameType(c, was.name.type, is.name.type)))
    doubt(notDefinedAlike(was.symbol, is.symbol));
  await takesPlace(c, was.symbol, is.symbol);
  await sameValues(c, was, is, false);
  // The constants of one list are told apart by their values, so the same value means the same only among the same others.
  const [olds, news] = [constantsBeside(was.name), constantsBeside(is.name)];
  const moved = [...olds].find(([name, value]) => (news.get(name) ?? value) !== value);
  if (moved)
    doubt(
      `${quote(moved[0])} has another value now. Check that ${quote(is.symbol.name)} means what ${quote(was.symbol.name)} did.`,
    );
  await usersUnchanged(c, was.symbol, is.symbol, { isClosed: true });
}

function constantsBeside({ parent }: Tree): Map<string, string | undefined> {
  const names = (parent?.parent?.children ?? []).flatMap((spec) => childrenAs(spec, "Names"));
  return new Map(names.filter(({ symbol }) => symbol).map(({ token, constant }) => [token, constant]));
}

async function sameVariables(c: Comparison, was: Named, is: Named): Promise<void> {
  await takesPlace(c, was.symbol, is.symbol);
  const [from, to] = [was.name.type, is.name.type];
  if (!from || !to) doubt(notDefinedAlike(was.symbol, is.symbol));
  const isSame = isAtomicOf(from, to) || (await isSameType(c, from, to));
  if (!isSame && !(was.symbol.name === is.symbol.name && isWidened(from, to))) doubt(retyped(is.symbol, from, to));
  if (child(was.name.parent, "Tag")?.token !== child(is.name.parent, "Tag")?.token)
    doubt(`The tag of ${quote(is.symbol.name)} changed too. Check that it holds what these uses need.`);
  await sameValues(c, was, is, !isSame);
  await usersUnchanged(c, was.symbol, is.symbol, {
    isClosed: true,
    widens: !isSame,
    mayBeCaptured: true,
    isRetyped: !isSame || isAtomicOf(from, to),
  });
}

function retyped({ name }: GoSymbol, from: GoType, to: GoType): string {
  return `${quote(name)} is now ${aType(to)}, where the old code had ${aType(from)}. Check that its values mean the same.`;
}

async function sameNamedTypes(c: Comparison, was: Named, is: Named): Promise<void> {
  await takesPlace(c, was.symbol, is.symbol);
  const [old, now] = [was.name.parent, is.name.parent];
  await doubting(notDefinedAlike(was.symbol, is.symbol), async () => {
    if (!old || !now) doubt("");
    await c.same(withoutNames(old), withoutNames(now), newScope(true));
    // An interface can call any method, so each counts though no use names it.
    const heirs = methodsOf(await c.model.declaredNow(is.symbol.package), is.symbol);
    for (const method of methodsOf(await c.model.declaredBefore(was.symbol.package), was.symbol)) {
      const namesakes = heirs.filter(({ name }) => name === method.name);
      if (!(await isOneOf(c, method, namesakes.length > 0 ? namesakes : heirs))) doubt("");
    }
  });
  if (was.name.type && isBasic(was.name.type)) await usersUnchanged(c, was.symbol, is.symbol);
}

function methodsOf(declared: Declaration[], type: GoSymbol): GoSymbol[] {
  return declared
    .filter(({ receiver, owner }) => receiver && owner === type.name)
    .map(({ name, owner, at }) => ({ kind: "method", name, owner, package: type.package, declaration: at }));
}

async function isOneOf(c: Comparison, old: GoSymbol, heirs: GoSymbol[]): Promise<boolean> {
  for (const heir of heirs) if ((await c.attempt(() => c.sameSymbols(old, heir))) === undefined) return true;
  return false;
}

/** An interface's method has no definition but those of its implementations. */
async function sameAbstractMethods(c: Comparison, was: Named, is: Named): Promise<void> {
  const sentence = notDefinedAlike(was.symbol, is.symbol);
  if (!(await isSameType(c, was.name.type, is.name.type))) doubt(sentence);
  // It only belongs to an interface that was renamed or moved.
  if (was.symbol.name === is.symbol.name) return;
  await takesPlace(c, was.symbol, is.symbol);
  const isConcrete = ({ receiver }: GoSymbol): boolean => receiver?.kind !== "interface";
  const heirs = (await usersOf(c.now.program, is.symbol)).namesakes.filter(isConcrete);
  let followers = 0;
  for (const method of (await usersOf(c.old.program, was.symbol)).namesakes.filter(isConcrete)) {
    if (!(await c.isGone(method))) continue;
    const own = heirs.filter(({ owner }) => owner === method.owner);
    if (!(await isOneOf(c, method, own.length > 0 ? own : heirs))) doubt(sentence);
    followers++;
  }
  if (followers === 0) doubt(sentence);
}

/** A fix that renames a method does so for an interface. That interface's callers must ask of it what they asked before. */
export async function followsInterface(c: Comparison, old: GoSymbol, now: GoSymbol): Promise<void> {
  // An assertion, such as that of `fmt` for `String`, would stop finding the method without any error.
  if (await mayBeAskedFor(c.now.program, old.name))
    doubt(`Another interface has a method ${quote(old.name)} too. Check that nothing still asks this type for it.`);
  const isAbstract = ({ receiver }: GoSymbol): boolean => receiver?.kind === "interface";
  const wanted = (await usersOf(c.now.program, now)).namesakes.filter(isAbstract);
  for (const was of (await usersOf(c.old.program, old)).namesakes.filter(isAbstract)) {
    const is = wanted.find(({ owner }) => owner === was.owner);
    if (!is || !(await c.isGone(was))) continue;
    await c.sameSymbols(was, is);
    return usersUnchanged(c, was, is, { isClosed: true });
  }
  doubt(`Check that the body of ${quote(old.name)} does what the callers of ${quote(now.name)} expect.`);
}
