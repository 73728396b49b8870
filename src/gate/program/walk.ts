// Walks old code and new code side by side, each with its own types. Where they are not built alike, it tries the few
// rewritings that are known to change nothing. Anything else is a doubt.
import { identical } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { quote } from "../../fix/quote.ts";
import { doubt, doubting } from "../doubt.ts";
import {
  ancestorsOf,
  calleeOf,
  child,
  childrenAs,
  convertedIn,
  isWrittenAlike,
  nameIn,
  ownChildren,
  quoted,
} from "../trees.ts";
import { spelledOut, withoutAtomic } from "./assignments.ts";
import { sameCalls } from "./calls.ts";
import type { Comparison, Scope } from "./comparison.ts";
import { keepEffects, readsInTime } from "./effects.ts";
import { samePlaces, sameStructLiterals } from "./names.ts";
import { isSameType, isWidened, sameTypes, sameWidenedValue, withoutWidening } from "./types.ts";
import { unfoldCall, unfoldConstant } from "./unfold.ts";
import { carriersUnchanged } from "./users.ts";

/** Another way to show two nodes the same. It gives false where it does not apply. */
type Rewriting = (c: Comparison, old: Tree, now: Tree, scope: Scope) => Promise<boolean>;

const REWRITINGS: Rewriting[] = [
  throughDefinitions,
  withOtherResults,
  withoutOldWrapper,
  withoutNewAccessor,
  withoutOldConstant,
  withoutIdleConversions,
  asPlainAssignments,
];

export async function sameNodes(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  if (old.constant !== undefined && now.constant !== undefined && old.constant !== now.constant) {
    // A constant that keeps its name has the value that the author gave it, with or without a fix.
    const isAuthors = !scope.isWhole && isWrittenAlike(old, now);
    if (!isAuthors || !identical(old.type, now.type))
      doubt(`${quoted(c.now, now)} has another value than ${quoted(c.old, old)} had. Check that this is meant.`);
  }
  let sentence = await c.attempt(() => builtAlike(c, old, now, scope));
  for (const rewriting of sentence === undefined ? [] : REWRITINGS) {
    const outcome = { applies: true };
    const further = await c.attempt(async () => (outcome.applies = await rewriting(c, old, now, scope)));
    if (outcome.applies && further === undefined) return;
    if (outcome.applies) sentence = further;
  }
  if (sentence !== undefined) doubt(sentence);
}

async function builtAlike(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const declaresNames = ["StructType", "InterfaceType", "FuncType"].includes(old.kind);
  if (old.mode === "type" && now.mode === "type" && !declaresNames) return sameTypes(c, old, now, scope);
  if (now.kind === "Held") {
    await samePlaces(c, old.kind === "Held" ? (old.children[0] ?? old) : old, now.children[0] ?? now, scope);
    return sameTypes(c, old, now, scope);
  }
  const isSameLiteral = old.kind === "BasicLit" && old.constant !== undefined && old.constant === now.constant;
  if (old.kind !== now.kind) c.differ(old, now);
  if (nameIn(old)) await samePlaces(c, old, now, scope);
  else if (old.token !== now.token && !isSameLiteral) c.differ(old, now);
  else await sameParts(c, old, now, scope);
  // Where both sides are parts of a constant, its value has been compared, and they have whatever type it gives them.
  // Where only one is, an untyped part would calculate otherwise than the typed one. A builtin has no type of its own.
  const isPartOfConstant =
    [old, now].every(({ constant, parent }) => constant !== undefined && parent?.constant !== undefined) &&
    [old, now].some(({ type }) => type?.untyped);
  if (!isPartOfConstant && !declaresNames && old.mode !== "builtin") await sameTypes(c, old, now, scope);
}

async function sameParts(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void> {
  const partsOf = (tree: Tree): Tree[] => (scope.isWhole ? tree.children : ownChildren(tree));
  const olds = partsOf(old);
  const news = partsOf(now);
  const isKeyed = child(child(old, "Elts"), "Key")?.symbol?.kind === "field";
  if (old.kind === "CompositeLit" && isKeyed) return sameStructLiterals(c, old, now, scope);
  const { results } = scope;
  if (results && old.kind === "ReturnStmt" && !ancestorsOf(old).some(({ kind }) => kind === "FuncLit"))
    return sameReturns(c, old, now, results, scope);
  if (olds.map(({ role }) => role).join() !== news.map(({ role }) => role).join()) c.differ(old, now);

  const [place, value] = olds;
  const [target, given] = news;
  const isStore = olds.length === 2 && (old.kind === "KeyValueExpr" || old.token === "=");
  if (isStore && place && value && target && given && isWiderVariable(place, target)) {
    await samePlaces(c, place, target, scope);
    return sameWidenedValue(c, value, given, scope);
  }
  for (const [i, part] of olds.entries()) await c.same(part, news[i] ?? now, scope);
}

function isWiderVariable(old: Tree, now: Tree): boolean {
  const kind = nameIn(old)?.symbol?.kind;
  return (kind === "field" || kind === "global") && !identical(old.type, now.type) && isWidened(old.type, now.type);
}

async function sameReturns(
  c: Comparison,
  old: Tree,
  now: Tree,
  results: (number | undefined)[],
  scope: Scope,
): Promise<void> {
  const [olds, news] = [old.children, now.children];
  if ([...olds, ...news].some(({ type }) => type?.kind === "tuple")) c.differ(old, now);
  for (const [i, target] of results.entries()) {
    if (target === undefined || olds.length + news.length === 0) continue;
    const [was, is] = [olds[i], news[target]];
    if (!was || !is) c.differ(old, now);
    await c.same(was, is, scope);
  }
  await keepEffects(c, olds, news, results);
}

/** Two calls whose functions take other parameters, or the same ones in another order. */
async function throughDefinitions(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const [was, is] = [calleeOf(old), calleeOf(now)];
  if (!was || !is) return false;
  if (c.isKept(was, is) && (await isSameType(c, child(old, "Fun")?.type, child(now, "Fun")?.type))) return false;
  await sameCalls(c, old, now, scope);
  await sameTypes(c, old, now, scope);
  return true;
}

/** Two statements that receive a call's results in another order, or that leave out others. */
async function withOtherResults(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const callIn = (statement: Tree): Tree | undefined => {
    const [call, other] = statement.kind === "ExprStmt" ? statement.children : childrenAs(statement, "Rhs");
    return call && calleeOf(call) && !other && ["", "=", ":="].includes(statement.token) ? call : undefined;
  };
  const [was, is] = [callIn(old), callIn(now)];
  const [olds, news] = [childrenAs(old, "Lhs"), childrenAs(now, "Lhs")];
  const names = (list: Tree[]): string => list.map(({ token }) => token).join();
  if (!was || !is || (names(olds) === names(news) && identical(was.type, is.type))) return false;
  // The left side of an assignment may have calls of its own, so only plain variables may change places.
  if ([...olds, ...news].some(({ kind }) => kind !== "Ident")) return false;
  const results = olds.map(({ token }) => (token === "_" ? undefined : news.findIndex((name) => name.token === token)));
  if (news.some(({ token }, i) => token !== "_" && !results.includes(i)) || results.includes(-1)) return false;
  for (const [i, name] of olds.entries())
    if (results[i] !== undefined) await c.same(name, news[results[i]] ?? now, scope);
  await sameCalls(c, was, is, scope, results);
  return true;
}

/** A call of a function that is gone, beside what that function did. */
async function withoutOldWrapper(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const call = old.kind === "ExprStmt" ? child(old, "X") : old;
  const [callee, heir] = [call && calleeOf(call), calleeOf(now)];
  if (!call || !callee || !(await c.isGone(callee))) return false;
  // A new function in its place is a rename, of which its definition has said all.
  const isRenamed = heir !== undefined && (await c.isNew(heir));
  const outcome = { applies: true };
  const sentence = await c.attempt(async () => {
    const unfolded = await unfoldCall(c.old, call);
    outcome.applies = unfolded?.code.kind.endsWith("Stmt") === (old !== call);
    if (!unfolded || !outcome.applies) return;
    await c.noteTargets(callee, undefined);
    await doubting(`Check that ${quoted(c.now, now)} does what ${quote(callee.name)} did, with the same types.`, () =>
      c.same(unfolded.code, now, scope),
    );
  });
  if (sentence !== undefined && !isRenamed) doubt(sentence);
  return outcome.applies && sentence === undefined;
}

/** A call of a getter or a setter, beside the plain read or write that it replaces. */
async function withoutNewAccessor(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const call = now.kind === "ExprStmt" ? child(now, "X") : now;
  const callee = call && calleeOf(call);
  if (!call || !callee || callee.package === "sync/atomic" || old.kind === now.kind) return false;
  if (old.kind.endsWith("Stmt") !== (now !== call)) return false;
  const unfolded = await unfoldCall(c.now, call);
  if (!unfolded)
    doubt(`${quote(callee.name)} does more than read or write a variable. Check that this suits its uses.`);
  await c.noteTargets(undefined, callee);
  if (now === call && old.constant === undefined) await readsInTime(c.now, call);
  const inner = { ...scope, kept: [] };
  await c.same(old, unfolded.code, inner);
  await carriersUnchanged(c, inner);
  return true;
}

/** A constant that is gone, beside what it stood for. */
async function withoutOldConstant(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const { symbol } = old;
  if (symbol?.kind !== "const" || !symbol.declaration || now.constant === undefined || !(await c.isGone(symbol)))
    return false;
  const value = await unfoldConstant(c.old, old);
  // Only a second name for another constant says what its value means. A bare number may mean something else by now.
  if (!value || (now.symbol?.kind === "const" && (await c.isNew(now.symbol)) && value.kind !== "Ident")) return false;
  await c.noteTargets(symbol, undefined);
  if (value.kind !== "Ident") doubt(`Check that ${quoted(c.now, now)} still means what ${quote(symbol.name)} did.`);
  await c.same(value, now, scope);
  return true;
}

/** A conversion to the type that its operand has, or to a wider one where the author widened the types. */
async function withoutIdleConversions(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const bare = (value: Tree): Tree => {
    const operand = convertedIn(value);
    if (scope.widens) return withoutWidening(value);
    return operand && identical(operand.type, value.type) ? operand : value;
  };
  if (bare(old) === old && bare(now) === now) return false;
  return (await c.attempt(() => c.same(bare(old), bare(now), scope))) === undefined;
}

async function asPlainAssignments(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<boolean> {
  const atomic = withoutAtomic(now);
  if (atomic?.kind === "Held" && !withoutAtomic(old)) await readsInTime(c.now, now);
  const [was, is] = [(atomic && withoutAtomic(old)) ?? spelledOut(old), atomic ?? spelledOut(now)];
  if (!atomic && (old.token === now.token || !(was ?? is))) return false;
  await c.same(was ?? old, is ?? now, scope);
  return true;
}
