// Old arguments that a new parameter of a struct type stands for.
import type { Parameter } from "../../checker/declarations.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { listed, quote } from "../../fix/quote.ts";
import { alignBy, type Pair } from "../../semantic/change/alignment.ts";
import { paramsOf } from "../../semantic/change/declaration.ts";
import { isSameWord } from "../../semantic/change/tokens.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import { pointee } from "../../semantic/kinds.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { typeOfParameter } from "./new-argument.ts";
import type { Sketch } from "./sketch.ts";

/** An old parameter with what a call passes for it. A variadic one has any number of arguments. */
export interface Slot extends Parameter {
  args: Node[];
}

export interface Gathered {
  text: string;
  /** The slots that it accounts for. */
  slots: Slot[];
}

/** The argument for a new parameter that takes over from old ones. */
export async function gathered(
  fix: Sketch,
  pair: Pair,
  parameter: Parameter,
  slots: Slot[],
): Promise<Gathered | undefined> {
  const type = slots.length > 0 ? await typeOfParameter(fix.draft.program, pair.now, parameter) : undefined;
  if (!type) return undefined;
  return (
    (await source(fix, type, slots)) ?? (await constructed(fix, pair, type, slots)) ?? literal(fix, pair, type, slots)
  );
}

/** `f(user.ID)` or `f(bytes.NewReader(data))`, where `f` now takes the user or the data itself. */
async function source({ draft, actions, doubts }: Sketch, type: GoType, slots: Slot[]): Promise<Gathered | undefined> {
  const { program } = draft;
  const found: { slot: Slot; whole: Node }[] = [];
  for (const slot of slots) {
    const [argument] = slot.args;
    const call = asCall(argument);
    const selected = call && call.args.length === 0 ? call.callee : argument;
    const whole = call?.args.length === 1 ? call.args[0] : selected && referenceAt(selected).operand;
    const fits = whole && identical((await program.expression(whole))?.type, type);
    if (argument && fits && (await hasNoEffect(program, argument))) found.push({ slot, whole });
  }
  const [text, second] = new Set(found.map(({ whole }) => whole.text));
  if (text === undefined || second !== undefined) return undefined;
  actions.push("pass what the old argument was made from");
  doubts.push(`Check that the function makes of ${quote(text)} what the call did.`);
  return { text, slots: found.map(({ slot }) => slot) };
}

/** A call of the one new function that makes the type from just these values. It may set more than a literal would. */
async function constructed(
  { draft, actions, doubts }: Sketch,
  { matcher, was }: Pair,
  type: GoType,
  slots: Slot[],
): Promise<Gathered | undefined> {
  const { named } = pointee(type);
  const result = (type.kind === "pointer" ? "*" : "") + (named?.name ?? "");
  const [maker, second] = matcher.now.all.filter(
    (now) =>
      now.kind === "func" &&
      now.package === named?.package &&
      now.signature?.results.map((one) => one.type).join() === result &&
      paramsOf(now).length === slots.length &&
      paramsOf(now).every((one, i) => matcher.isSameType(slots[i]?.type ?? "", was, one.type, now)) &&
      !matcher.predecessorOf(now),
  );
  if (!maker || second) return undefined;
  const callee = await draft.member(maker.package, maker.name);
  actions.push(`make the argument with ${quote(maker.name)}`);
  doubts.push(`${quote(maker.name)} is new, and takes what the call passed. Check that it is meant for this.`);
  return { text: `${callee}(${slots.map(({ args }) => args[0]?.text ?? "").join(", ")})`, slots };
}

async function literal(
  { draft, actions, doubts }: Sketch,
  { matcher }: Pair,
  type: GoType,
  slots: Slot[],
): Promise<Gathered | undefined> {
  const struct = pointee(type);
  if (!struct.named || struct.kind !== "struct") return undefined;
  const { name, package: path } = struct.named;
  const fields = await draft.program.fields(struct);
  const types = await Promise.all(
    slots.map(async ({ args: [first] }) => first && (await draft.program.expression(first))?.type),
  );
  const isNew = !matcher.was.find(path, "", name) && matcher.now.find(path, "", name) !== undefined;
  const sources = alignBy(
    slots,
    fields,
    (slot, field) => isSameWord(slot.name, field.name),
    (slot, field) => isNew && (identical(types[slots.indexOf(slot)], field.type) || slot.type === field.type.text),
  );
  const filled = slots.flatMap((slot, i) =>
    fields.filter((_, at) => sources[at] === i).map((field) => ({ slot, field })),
  );
  const unset = fields.filter((_, at) => sources[at] === undefined).map((field) => quote(field.name));
  // A struct that was there before, and is mostly about something else, is wanted as a whole.
  if (filled.length === 0 || (!isNew && unset.length > filled.length)) return undefined;
  const written = (type === struct ? "" : "&") + (await draft.type(struct));
  for (const { slot, field } of filled) {
    if (!isSameWord(slot.name, field.name))
      doubts.push(`${quote(slot.name)} goes to ${quote(field.name)}, which has its type.`);
  }
  if (unset.length > 0)
    doubts.push(`${listed(unset)} of ${quote(name)} ${unset.length === 1 ? "is" : "are"} left at the zero value.`);
  actions.push(`gather the arguments in a ${quote(name)}`);
  const entries = filled.map(({ slot, field }) => `${field.name}: ${slot.args[0]?.text ?? ""}`);
  return { text: `${written}{${entries.join(", ")}}`, slots: filled.map(({ slot }) => slot) };
}
