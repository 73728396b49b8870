// Compares two calls through the definitions of their functions, where the parameters or the results do not line up.
import { isNamed } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { aType, quote } from "../../fix/quote.ts";
import { doubt, doubting } from "../doubt.ts";
import { addressedIn, calleeOf, child, childrenAs, nodesOf, quoted } from "../trees.ts";
import { keyOf, localKey, newScope, type Comparison, type Scope } from "./comparison.ts";
import { keepEffects } from "./effects.ts";
import { changesVariable, functionOf, madeAt, operandsOf, substituted, type Declared, type Slot } from "./functions.ts";
import { isSameType, isWidened, sameWidenedValue } from "./types.ts";
import { carriersUnchanged } from "./users.ts";

type Positions = (number | undefined)[];

/** A new parameter, or a field of one that gathers several, with what the call passes for it. */
interface Passed extends Slot {
  value: Tree;
  /** Where the body reads it. */
  uses: Tree[];
}

/** `results` has the new position of each old result that the caller uses. Without it, all stay in their places. */
export async function sameCalls(c: Comparison, old: Tree, now: Tree, scope: Scope, results?: Positions): Promise<void> {
  const [was, is] = [await functionOf(c.old, calleeOf(old)), await functionOf(c.now, calleeOf(now))];
  const [olds, operands] = [was && operandsOf(old, was), is && operandsOf(now, is)];
  if (!was || !is || !olds || !operands) c.differ(old, now);
  const news = is.params.flatMap((param, i) => passedFor(param, operands[i] ?? now, is));
  const targets: Positions = [];
  for (const [i, param] of was.params.entries())
    targets.push(await targetOf(c, param, olds[i] ?? old, news, targets, scope));

  const replacements = new Map<Tree, Tree>();
  for (const [i, { name, type, value, uses }] of news.entries()) {
    const isNew = !targets.includes(i);
    if (isNew && isNamed(type, "context", "Context") && !isEmptyContext(value))
      doubt(`${quoted(c.now, value)} can now cancel the call. Check that it lasts as long as the call should.`);
    const standIn = isNew ? isFixed(value) && !uses.some(changesVariable) && value : name;
    if (!standIn && uses.length > 0)
      doubt(`Check that ${quoted(c.now, value)} is the right ${nameOf({ name, type })}.`);
    for (const use of uses) if (standIn && (isNew || use.kind !== "Ident")) replacements.set(use, standIn);
  }
  for (const [i, param] of was.params.entries())
    if (targets[i] === undefined && usesOf(param, was).length > 0)
      doubt(
        `${quote(is.symbol.name)} no longer takes ${nameOf(param)}. Check that the call does not depend on what it passed.`,
      );
  await keepEffects(
    c,
    olds,
    news.map(({ value }) => value),
    targets,
  );

  if (await onlyLosesUnused(c, was, is, news, targets, results)) return;
  const body = substituted(is.body, (node) => replacements.get(node));
  const fixed = [...replacements.values()].map(({ constant, token }) => constant ?? token);
  const shape = JSON.stringify([keyOf(was.symbol), keyOf(is.symbol), targets, results, fixed]);
  await c.noteTargets(was.symbol, is.symbol);
  await c.once(shape, () => sameBodies(c, was, { ...is, params: news, body }, targets, results));
}

/**
 * A function that keeps its name is the old declaration, whatever the author did to its body. So its definition need
 * not be compared where the call only stops passing what was never read, and every other value keeps its name and type.
 */
async function onlyLosesUnused(
  c: Comparison,
  was: Declared,
  is: Declared,
  news: Passed[],
  targets: Positions,
  results: Positions | undefined,
): Promise<boolean> {
  const staying = was.params.filter((_, i) => targets[i] !== undefined);
  const isInOrder = targets.filter((target) => target !== undefined).every((target, i) => target === i);
  const keepsList = staying.length === is.params.length && news.length === is.params.length && isInOrder;
  if (!c.isKept(was.symbol, is.symbol) || !keepsList || results || was.results.length !== is.results.length)
    return false;
  const [olds, heirs] = [
    [...staying, ...was.results],
    [...is.params, ...is.results],
  ];
  for (const [i, { name, type }] of olds.entries())
    if (name?.token !== heirs[i]?.name?.token || !(await isSameType(c, type, heirs[i]?.type))) return false;
  return true;
}

/** Shows that two functions do the same if each old parameter's value goes to its target. */
export async function sameBodies(
  c: Comparison,
  was: Declared,
  is: Declared,
  targets: Positions,
  results?: Positions,
): Promise<void> {
  const scope: Scope = { ...newScope(true), results };
  const [before, after] = [quote(was.symbol.name), quote(is.symbol.name)];
  const changed =
    before === after
      ? `The definition of ${after} changed too. Check that it does what these uses need.`
      : `${after} is not defined as ${before} was. Check that it does what these uses need.`;
  await doubting(changed, async () => {
    const bind = async (old: Slot, now: Slot | undefined, mayWiden: boolean): Promise<void> => {
      if (mayWiden && old.name?.token === now?.name?.token && isWidened(old.type, now?.type))
        scope.widens ||= old.type?.identity !== now?.type?.identity;
      else if (!now || !(await isSameType(c, old.type, now.type))) doubt(changed);
      if (old.name && now?.name) scope.locals.set(localKey(old.name), localKey(now.name));
    };
    for (const [i, param] of was.params.entries())
      if (targets[i] !== undefined) await bind(param, is.params[targets[i]], true);
    if (!results && was.results.length !== is.results.length) doubt(changed);
    for (const [i, result] of was.results.entries()) {
      const target = results ? results[i] : i;
      if (target !== undefined) await bind(result, is.results[target], false);
    }
    await c.same(was.body, is.body, scope);
  });
  await carriersUnchanged(c, scope);
}

/** The first new parameter that is given what an old one was, trying the one with its name first. */
async function targetOf(
  c: Comparison,
  param: Slot,
  operand: Tree,
  news: Passed[],
  taken: Positions,
  scope: Scope,
): Promise<number | undefined> {
  const isNamesake = ({ name }: Slot): boolean =>
    !!name && name.token.toLowerCase() === param.name?.token.toLowerCase();
  const free = [...news.entries()].filter(([i]) => !taken.includes(i));
  const namesakes = free.filter(([, slot]) => isNamesake(slot));
  for (const [i, { type, value }] of namesakes.length > 0 ? namesakes : free) {
    const isWider = isWidened(param.type, type) && param.type?.identity !== type?.identity;
    const sentence = await c.attempt(async () => {
      if (param.type && type && !isWider && !(await isSameType(c, param.type, type)))
        doubt(
          `${nameOf(param)} was ${aType(param.type)} and is now ${aType(type)}. Check that what is passed means the same.`,
        );
      await (isWider ? sameWidenedValue(c, operand, value, scope) : c.same(operand, value, scope));
    });
    if (sentence === undefined) return i;
    if (namesakes.length > 0) doubt(sentence);
  }
  return undefined;
}

/** A literal whose fields the body only selects stands for those fields, each as a parameter of its own. */
function passedFor(param: Slot, value: Tree, callee: Declared): Passed[] {
  const uses = usesOf(param, callee);
  const literal = addressedIn(value) ?? value;
  const elements = childrenAs(literal, "Elts");
  const fieldOf = ({ parent }: Tree): string | undefined =>
    parent?.embedded ? undefined : child(parent, "Sel")?.token;
  const keys = elements.map((element) => child(element, "Key")?.token);
  const isGathering = literal.kind === "CompositeLit" && literal.type?.kind === "struct";
  if (!isGathering || !param.name || !uses.every((use) => fieldOf(use) && keys.includes(fieldOf(use))))
    return [{ ...param, value, uses }];
  return elements.flatMap((element): Passed[] => {
    const [key, given] = element.children;
    if (!key?.symbol || !given) return [{ value: element, uses: [] }];
    const symbol = { ...key.symbol, kind: "param", declaration: param.name?.symbol?.declaration } as const;
    const name = madeAt(key, { kind: "Ident", token: key.token, type: key.type, symbol });
    return [
      {
        name,
        type: key.type,
        value: given,
        uses: uses.flatMap((use) => (fieldOf(use) === key.token && use.parent) || []),
      },
    ];
  });
}

function usesOf({ name }: Slot, { body }: Declared): Tree[] {
  return name ? nodesOf(body).filter((node) => node.symbol && localKey(node) === localKey(name)) : [];
}

function nameOf({ name, type }: Slot): string {
  return quote(name?.token ?? type?.text ?? "_");
}

/** Whether a value is the same wherever it is evaluated. */
function isFixed(value: Tree): boolean {
  return value.constant !== undefined || value.symbol?.kind === "nil" || isEmptyContext(value);
}

function isEmptyContext(value: Tree): boolean {
  const callee = calleeOf(value);
  return callee?.package === "context" && ["Background", "TODO"].includes(callee.name);
}
