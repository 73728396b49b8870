import type { Parameter } from "../../checker/declarations.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { align, alignParams, isNamed, type Pair } from "../../semantic/change/alignment.ts";
import { paramsOf, type Declaration } from "../../semantic/change/declaration.ts";
import { overlap, tokensOf, wordsOf } from "../../semantic/change/tokens.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import type { Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { unlessWithheld } from "./examples.ts";
import { gathered, type Slot } from "./gathering.ts";
import { closeOf, rewriteList } from "./lists.ts";
import { newArgument } from "./new-argument.ts";
import type { Sketch } from "./sketch.ts";

/** Which receivers take part in the alignment: the old one may become an argument, and an argument the new one. */
export interface Receivers {
  old?: Node;
  new?: boolean;
}

/** Whether a call's arguments are those that a declaration takes, by their number. */
export function fitsCount({ args, spread }: Call, declaration: Declaration): boolean {
  const params = paramsOf(declaration);
  return isVariadic(params.at(-1)) && !spread ? args.length >= params.length - 1 : args.length === params.length;
}

/** Gives a call the arguments that the new declaration takes. It tells which of the old ones is the new receiver. */
export async function updateArguments(
  sketch: Sketch,
  pair: Pair,
  call: Call,
  receivers: Receivers = {},
): Promise<Node | undefined> {
  const { draft, actions, doubts } = sketch;
  const { was, now } = pair;
  const list = call.node.field("arguments");
  const written = list?.children ?? call.args;
  if (!fitsCount(call, was)) withhold("the call does not fit the old parameters either");
  const slots: Slot[] = paramsOf(was).map((parameter, i) => ({
    ...parameter,
    args: written.slice(i, isVariadic(parameter) ? undefined : i + 1),
  }));
  if (receivers.old)
    slots.push({ name: was.receiver?.name ?? "", type: was.receiver?.type ?? was.owner, args: [receivers.old] });
  const targets = [...paramsOf(now), ...(receivers.new ? [{ name: "", type: now.receiver?.type ?? now.owner }] : [])];
  const sources = align(pair, slots, targets).map((source, i) =>
    hasOtherRole(pair, slots[source ?? -1], targets[i]) ? undefined : source,
  );
  const spare = new Set(slots.filter((_, i) => !sources.includes(i)));
  const operand = was.receiver && referenceAt(call.callee).operand;
  const bindings = new Map(
    [...slots, ...(operand ? [{ name: was.receiver?.name ?? "", args: [operand] }] : [])].flatMap(
      ({ name, args: [first] }) => (first ? [[name, first] as const] : []),
    ),
  );

  const next: (Node | string)[] = [];
  const passed: Node[] = [];
  for (const [index, parameter] of paramsOf(now).entries()) {
    const slot = slots[sources[index] ?? -1];
    const name = nameOrType(parameter);
    if (slot) {
      const isSpread = isVariadic(parameter) && slot.type.startsWith("[]");
      next.push(...(isSpread ? slot.args.map(({ text }) => `${text}...`) : slot.args));
      passed.push(...slot.args);
      continue;
    }
    const single = [...spare].filter((one) => !isVariadic(one));
    const whole = await unlessWithheld(() => gathered(sketch, pair, parameter, single));
    for (const taken of whole?.slots ?? []) {
      spare.delete(taken);
      passed.push(...taken.args);
    }
    if (whole) next.push(whole.text);
    if (whole || (isVariadic(parameter) && spare.size === 0)) continue;
    const value = await unlessWithheld(() => newArgument({ ...pair, draft, call, parameter, bindings, sources }));
    const standing = slots[index];
    if (value) {
      next.push(value.text);
      actions.push(`pass ${name}`);
      doubts.push(value.doubt);
    } else if (
      standing &&
      slots.length === targets.length &&
      !hasOtherRole(pair, standing, parameter) &&
      spare.delete(standing)
    ) {
      next.push(...standing.args);
      passed.push(...standing.args);
      doubts.push(`What was passed for ${nameOrType(standing)} now goes to ${name}.`);
    } else if (!isVariadic(parameter)) withhold(`nothing shows what to pass for ${name}`);
  }

  const receiver = receivers.new ? slots[sources.at(-1) ?? -1]?.args[0] : undefined;
  const dropped = [...spare].filter(({ args }) => args.length > 0 && args[0] !== receivers.old);
  await keepEffects(
    sketch,
    [...(receivers.old ? [receivers.old] : []), ...written],
    [...(receiver ? [receiver] : []), ...passed],
  );
  if (dropped.length > 0) actions.push(`drop ${listed(dropped.map(nameOrType))}`);
  if (passed.some((node, i) => node.start < (passed[i - 1]?.start ?? 0) && node !== receivers.old))
    actions.push("reorder the arguments");
  rewriteList(
    draft,
    written,
    next.map((item) => (item === receivers.old ? item.text : item)),
    closeOf(call.node),
  );
  return receiver;
}

/** How the parameters differ, in words: "takes `ctx`", "no longer takes `ink`". */
export function describeParams(pair: Pair): string[] {
  const sources = alignParams(pair);
  const names = (list: Parameter[]): string => listed(list.map(nameOrType));
  const added = paramsOf(pair.now).filter((_, i) => sources[i] === undefined);
  const removed = paramsOf(pair.was).filter((_, i) => !sources.includes(i));
  const kept = sources.filter((source) => source !== undefined);
  return [
    ...(added.length > 0 ? [`now takes ${names(added)}`] : []),
    ...(removed.length > 0 ? [`no longer takes ${names(removed)}`] : []),
    ...(kept.some((source, i) => source < (kept[i - 1] ?? 0)) ? ["takes its parameters in another order"] : []),
  ];
}

function nameOrType(parameter: Parameter): string {
  return quote(isNamed(parameter) ? parameter.name : parameter.type);
}

function isVariadic(parameter: Parameter | undefined): boolean {
  return parameter?.type.startsWith("...") ?? false;
}

/**
 * Whether the bodies show that a new parameter is not an old one renamed: their names share no word, and the new body
 * reads it in none of the surroundings in which the old body read the other.
 */
function hasOtherRole({ was, now }: Pair, old: Parameter | undefined, parameter: Parameter | undefined): boolean {
  if (!old || !parameter || !isNamed(parameter) || was.value === "") return false;
  if (overlap(wordsOf(old.name), wordsOf(parameter.name)) > 0) return false;
  const surroundings = (body: string, name: string): string[] =>
    tokensOf(body).flatMap((token, i, all) => (token === name ? [`${all[i - 1] ?? ""} ${all[i + 1] ?? ""}`] : []));
  const [before, after] = [surroundings(was.value, old.name), surroundings(now.value, parameter.name)];
  return after.length > 0 && !after.some((place) => before.includes(place));
}

/** Every call among the arguments must still run, in its turn. */
async function keepEffects({ draft: { context } }: Sketch, before: Node[], after: Node[]): Promise<void> {
  if (before.length === after.length && before.every((node, i) => node === after[i])) return;
  const active: Node[] = [];
  for (const node of before) {
    if (!(await hasNoEffect(context.program, node))) active.push(node);
  }
  const remaining = after.filter((node) => active.includes(node));
  if (active.some((node, i) => node !== remaining[i])) withhold("a dropped or moved argument has effects");
}
