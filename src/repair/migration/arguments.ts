import type { Parameter } from "../../checker/declarations.ts";
import { identical } from "../../checker/go-type.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { align, alignBy, alignParams, isNamed, mayRead, type Pair } from "../../semantic/change/alignment.ts";
import { paramsOf, type Declaration } from "../../semantic/change/declaration.ts";
import { isSameWord, tokensOf } from "../../semantic/change/tokens.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import { pointee } from "../../semantic/kinds.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import type { Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { unlessWithheld } from "./examples.ts";
import { closeOf, rewriteList } from "./lists.ts";
import { newArgument, typeOfParameter } from "./new-argument.ts";
import type { Sketch } from "./sketch.ts";

/** An old parameter with what a call passes for it. A variadic one has any number of arguments. */
interface Slot extends Parameter {
  args: Node[];
}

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
  const sources = align(pair, slots, targets);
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
      if (
        isNamed(slot) &&
        isNamed(parameter) &&
        !isSameWord(slot.name, parameter.name) &&
        !keepsRole(pair, slot, parameter)
      )
        doubts.push(`What was passed for ${quote(slot.name)} now goes to ${name}, which has its type.`);
      continue;
    }
    const literal = await unlessWithheld(() => gathered(sketch, pair, parameter, spare, passed));
    if (literal !== undefined) next.push(literal);
    if (literal !== undefined || (isVariadic(parameter) && spare.size === 0)) continue;
    const value = await unlessWithheld(() => newArgument({ ...pair, draft, call, parameter, bindings, sources }));
    const standing = slots[index];
    if (value) {
      next.push(value.text);
      actions.push(`pass ${name}`);
      doubts.push(value.doubt);
    } else if (standing && slots.length === targets.length && spare.delete(standing)) {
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
  for (const slot of spare) {
    if (slot.args.length > 0 && mayRead(was, slot))
      doubts.push(
        `${quote(now.name)} no longer takes ${nameOrType(slot)}. Check that the call does not depend on what it passed.`,
      );
  }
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

/** Whether the new body mentions a parameter just where the old one mentioned the other. */
function keepsRole({ was, now }: Pair, old: Parameter, parameter: Parameter): boolean {
  const places = (body: string, name: string): string =>
    tokensOf(body)
      .flatMap((token, i, all) => (token === name ? [all[i - 1], all[i + 1]] : []))
      .join();
  return was.value !== "" && places(was.value, old.name) === places(now.value, parameter.name);
}

/** A literal of a new parameter's struct type, if its fields take over from old parameters. */
async function gathered(
  { draft, actions, doubts }: Sketch,
  pair: Pair,
  parameter: Parameter,
  spare: Set<Slot>,
  passed: Node[],
): Promise<string | undefined> {
  const slots = [...spare].filter((slot) => !isVariadic(slot));
  const type = slots.length > 0 ? await typeOfParameter(draft.program, pair.now, parameter) : undefined;
  const struct = type && pointee(type);
  if (!type || !struct?.named || struct.kind !== "struct") return undefined;
  const { name, package: path } = struct.named;
  const fields = await draft.program.fields(struct);
  const types = await Promise.all(
    slots.map(async ({ args: [first] }) => first && (await draft.program.expression(first))?.type),
  );
  const isNew = !pair.matcher.was.find(path, "", name) && pair.matcher.now.find(path, "", name) !== undefined;
  const sources = alignBy(
    slots,
    fields,
    (slot, field) => isSameWord(slot.name, field.name),
    (slot, field) => isNew && (identical(types[slots.indexOf(slot)], field.type) || slot.type === field.type.text),
  );
  const filled = slots.flatMap((slot, i) =>
    fields.filter((_, at) => sources[at] === i).map((field) => ({ slot, field })),
  );
  if (filled.length === 0) return undefined;
  const literal = (type === struct ? "" : "&") + (await draft.type(struct));
  for (const { slot, field } of filled) {
    spare.delete(slot);
    passed.push(...slot.args);
    if (!isSameWord(slot.name, field.name))
      doubts.push(`${quote(slot.name)} goes to ${quote(field.name)}, which has its type.`);
  }
  const unset = fields.filter((_, at) => sources[at] === undefined).map((field) => quote(field.name));
  if (unset.length > 0)
    doubts.push(`${listed(unset)} of ${quote(name)} ${unset.length === 1 ? "is" : "are"} left at the zero value.`);
  actions.push(`gather the arguments in a ${quote(name)}`);
  return `${literal}{${filled.map(({ slot, field }) => `${field.name}: ${slot.args[0]?.text ?? ""}`).join(", ")}}`;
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
