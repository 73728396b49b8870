// A field, variable or constant means what its users make of it. A new name may come with a new unit or sense, which
// shows only in them.
import path from "node:path/posix";
import { treeAround, usersOf, type GoSymbol, type Tree, type User } from "../../checker/tree.ts";
import { quote } from "../../fix/quote.ts";
import { isBasic } from "../../semantic/kinds.ts";
import { doubt, doubting } from "../doubt.ts";
import { child, childrenAs, isLocal, isStatement, nodesOf, runsCode, statementOf, type Side } from "../trees.ts";
import { keyOf, localKey, newScope, type Comparison, type Scope } from "./comparison.ts";
import { declaringName, functionOf, withoutNames, type Declared } from "./functions.ts";
import { soleCodeOf } from "./unfold.ts";

/** How many new users are tried as the counterpart of an old one that has no namesake. */
const MOST_COUNTERPARTS = 20;

export interface Demands {
  /** Whether a new user counts against it. */
  isClosed?: boolean;
  widens?: boolean;
  /** Whether a use that no fix touches may still compile and name something else, such as a getter with the old name. */
  mayBeCaptured?: boolean;
  isRetyped?: boolean;
}

/** Shows that the change left what uses a symbol as it was, apart from names. */
export async function usersUnchanged(
  c: Comparison,
  old: GoSymbol,
  now: GoSymbol,
  demands: Demands = {},
): Promise<void> {
  // A test shows what other code does with the symbol, and gives it no meaning of its own.
  const counts = ({ at }: User): boolean => !isTest(at.path) || isTest(old.declaration?.path ?? "");
  const { users } = await usersOf(c.old.program, old);
  const olds = users.filter(counts);
  for (const user of demands.mayBeCaptured ? users : []) await isNotCaptured(c, user, old, now, demands);
  const news = (await usersOf(c.now.program, now)).users.filter(counts);
  const constants = new Map(news.flatMap((user) => Object.entries(user.constants)));
  // Another version of a dependency is in other files, of which the diff says nothing.
  const isUpgraded = c.model.requirementOf(old.package) !== undefined;
  const isInDiff = ({ at }: User, { declaration }: GoSymbol): boolean =>
    !isUpgraded || path.dirname(at.path) !== path.dirname(declaration?.path ?? "");
  const isOld = (user: User): boolean =>
    olds.some(({ text }) => text === user.text) || (isInDiff(user, now) && isUnchanged(c, user));
  const unmatched = new Set(news.filter((user) => !isOld(user)));
  const changed = (user: Tree | undefined, how: string): never =>
    doubt(
      `${quote(nameOf(user)?.token ?? "A declaration")} ${how}. Check that ${quote(now.name)} means what ${old.name === now.name ? "it" : quote(old.name)} did.`,
    );

  for (const user of olds) {
    const hasOtherConstant = Object.entries(user.constants).some(([key, value]) => {
      const dot = key.lastIndexOf(".");
      return (constants.get(c.pathNow(key.slice(0, dot)) + key.slice(dot)) ?? value) !== value;
    });
    const isAsItWas =
      news.some(({ text }) => text === user.text) ||
      (isInDiff(user, old) && c.reviewed.file(user.at.path)?.bytes.includes(user.text));
    if (isAsItWas && !hasOtherConstant) continue;
    const declaration = await declarationOf(c.old, user);
    const heir = declaration && (await counterpartOf(c, declaration, [...unmatched], demands));
    if (!heir) return changed(declaration, `uses ${quote(old.name)}, and changed too`);
    for (const other of unmatched)
      if (other.at.path === heir.path && other.at.start === heir.start) unmatched.delete(other);
  }
  for (const user of demands.isClosed ? unmatched : []) {
    const declaration = await declarationOf(c.now, user);
    if (!declaration || !isAccessor(declaration)) changed(declaration, `is a new user of ${quote(now.name)}`);
  }
}

/** Once the errors are gone, nothing would tell of a use that still compiles with another meaning. */
async function isNotCaptured(
  c: Comparison,
  user: User,
  old: GoSymbol,
  heir: GoSymbol,
  demands: Demands,
): Promise<void> {
  if (!c.reviewed.file(user.at.path)?.bytes.includes(user.text)) return;
  const declaration = await declarationOf(c.old, user);
  const [now] = declaration ? await namesakesOf(c, declaration) : [];
  const countNamesakes = (tree: Tree, own: GoSymbol): number =>
    nodesOf(tree).filter(
      ({ symbol }) =>
        symbol?.name === old.name && !isLocal(symbol) && (symbol.kind !== own.kind || keyOf(symbol) !== keyOf(own)),
    ).length;
  if (!declaration || !now) return;
  // A symbol that only got another type is still what every use names, also one that now prints a lock or a wider number.
  const isRetyped = old.name === heir.name && demands.isRetyped === true;
  if (!isRetyped && countNamesakes(now, heir) <= countNamesakes(declaration, old)) return;
  await doubting(
    `${quote(nameOf(now)?.token ?? "")} may use ${quote(old.name)} in a way that still compiles and means something else now. Check it too.`,
    () => sameUsers(c, declaration, now, demands.widens),
  );
}

function isTest(file: string): boolean {
  return file.endsWith("_test.go");
}

/** Whether the change left a user of the repaired code alone, whatever the fixes then did to it. */
function isUnchanged({ model: { setting } }: Comparison, { at }: User): boolean {
  return setting.change.firstChangedLine(setting.reviewed(at)) === undefined;
}

async function declarationOf({ program }: Side, { at }: User): Promise<Tree | undefined> {
  const tree = await treeAround(program, at);
  return tree && (isStatement(tree) ? tree : tree.children.find(({ start }) => start === at.start));
}

function nameOf(declaration: Tree | undefined): Tree | undefined {
  return child(declaration, "Name") ?? child(declaration, "Names");
}

/** The new declaration that does what an old one did: its namesake if it has one, or else one of `others`. */
async function counterpartOf(c: Comparison, old: Tree, others: User[], { widens }: Demands): Promise<Tree | undefined> {
  const candidates: (Tree | undefined)[] = await namesakesOf(c, old);
  if (candidates.length === 0)
    for (const user of others.slice(0, MOST_COUNTERPARTS)) candidates.push(await declarationOf(c.now, user));

  for (const now of candidates)
    if (now && (await c.attempt(() => sameUsers(c, old, now, widens))) === undefined) return now;
  return undefined;
}

async function namesakesOf(c: Comparison, old: Tree): Promise<Tree[]> {
  const symbol = nameOf(old)?.symbol;
  if (!symbol) return [];
  const declared = await c.model.declaredNow(c.pathNow(symbol.package));
  const namesakes: Tree[] = [];
  for (const { owner, name, at } of declared) {
    if (owner !== symbol.owner || name !== symbol.name) continue;
    const declaration = (await declaringName(c.now, { ...symbol, declaration: at }))?.parent;
    if (declaration) namesakes.push(declaration);
  }
  return namesakes;
}

/** Compares what two declarations do, whatever they are called and in whichever order a function takes its values. */
async function sameUsers(c: Comparison, old: Tree, now: Tree, widens = false): Promise<void> {
  const scope = newScope(true, widens);
  const [was, is] = [await functionOf(c.old, nameOf(old)?.symbol), await functionOf(c.now, nameOf(now)?.symbol)];
  if (!was || !is) return c.same(withoutNames(old), withoutNames(now), scope);
  const namesIn = ({ params, results }: Declared): Tree[] => [...params, ...results].flatMap(({ name }) => name ?? []);
  const [olds, news] = [namesIn(was), namesIn(is)];
  const renamed = news.filter(({ token }) => !olds.some((name) => name.token === token));
  for (const name of olds) {
    const heir = news.find(({ token }) => token === name.token) ?? renamed.shift();
    if (heir) scope.locals.set(localKey(name), localKey(heir));
  }
  await c.same(was.body, is.body, scope);
}

/** Whether a function only returns a variable, or only gives it a parameter. */
function isAccessor(declaration: Tree): boolean {
  const body = child(declaration, "Body");
  const code = body && soleCodeOf(body);
  if (!code) return false;
  const isPlace = (tree: Tree): boolean =>
    nodesOf(tree).every(({ kind }) => kind === "Ident" || kind === "SelectorExpr");
  return code.token === "=" ? code.children.every(isPlace) : isPlace(code);
}

/**
 * A function's definition can stay the same while its meaning changes: it stores a number, and what reads that changed.
 * This follows each number, flag or text that the compared code stores, returns or hands to another function.
 */
export async function carriersUnchanged(c: Comparison, { kept }: Scope): Promise<void> {
  for (const [old, now] of kept) {
    const [was, is] = [old.symbol, now.symbol];
    if (!was || !is || !c.mayHaveChanged(was)) continue;
    const whole = old.role === "Sel" ? (old.parent ?? old) : old;
    if ((was.kind === "field" || was.kind === "global") && isCarried(whole))
      await c.once(`users of ${keyOf(was)}`, async () => {
        await c.noteTargets(was, is);
        await usersUnchanged(c, was, is);
      });
    const call = whole.role === "Fun" ? whole.parent : undefined;
    const carries = call && [call, ...childrenAs(call, "Args")].some(({ type }) => type && isBasic(type));
    if (carries && runsCode(call) && isInEditedFile(c, was) && was.receiver?.kind !== "interface")
      await doubting(`${quote(was.name)} changed too. Check that the values which pass through it mean the same.`, () =>
        c.sameSymbols(was, is),
      );
  }
}

function isCarried(place: Tree): boolean {
  const isStored = place.role === "Lhs" || place.role === "Key" || place.parent?.kind === "IncDecStmt";
  return place.type !== undefined && isBasic(place.type) && (isStored || statementOf(place).kind === "ReturnStmt");
}

function isInEditedFile({ model, old, reviewed }: Comparison, { package: home, declaration }: GoSymbol): boolean {
  if (!declaration) return false;
  return model.requirementOf(home) !== undefined || old.file(declaration.path) !== reviewed.file(declaration.path);
}
