// Where the value of a new parameter ends up: in its own function, and behind new fields and other new parameters.
import type { Parameter } from "../../checker/declarations.ts";
import { callAround } from "../../syntax/expressions.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";
import { alignParams, isNamed, type Pair } from "./alignment.ts";
import { isCallable, paramsOf, type Declaration } from "./declaration.ts";
import type { Matcher } from "./matcher.ts";
import { tokensOf } from "./tokens.ts";
import { keyedElementOf, referenceAt } from "./uses.ts";

const MOST_READERS = 12;

/** Stands for the value in each reader's body. */
export const VALUE = "ϟvalue";

/** A function that does more with the value than to hand it on. */
export interface Reader {
  /** Nothing for a new function. */
  was?: Declaration;
  /** The new body, with `VALUE` where it reads the value. */
  body: string;
  /** Whether it puts the value into a literal's field that the old body left at zero. */
  fillsField: boolean;
}

/** A parameter in its function, or a field in any function. */
interface Carrier {
  within: Declaration;
  name: string;
  isField: boolean;
}

/** None if there are too many to tell. */
export function readersOf({ matcher, now }: Pair, parameter: Parameter): Reader[] {
  const index = paramsOf(now).indexOf(parameter);
  const own = isNamed(parameter) ? [{ within: now, name: parameter.name, isField: false }] : [];
  // An interface's method is what its implementations do.
  const carriers = now.value === "" ? parametersAt(matcher, now.name, index, paramsOf(now).length) : own;
  const readers: Reader[] = [];
  for (const carrier of carriers) {
    if (carriers.length > MOST_READERS) return [];
    const root = parsed("body", carrier.within.value);
    if (!root) continue;
    const was = matcher.predecessorOf(carrier.within);
    let [body, at, fillsField] = ["", root.start, false];
    for (const mention of mentionsOf(carrier, root)) {
      const next = takers(mention, matcher, carrier.within);
      carriers.push(...(next ?? []).filter((one) => !carriers.some((known) => isSame(known, one))));
      const fills = !next && was !== undefined && wasLeftAtZero(mention, was);
      body += root.file.slice(at, mention.start) + (next || fills ? "_" : VALUE);
      at = mention.end;
      fillsField ||= fills;
    }
    body += root.file.slice(at, root.end);
    if (body.includes(VALUE) || fillsField) readers.push({ was, body, fillsField });
  }
  return readers;
}

function isSame(a: Carrier, b: Carrier): boolean {
  return a.within === b.within && a.name === b.name && a.isField === b.isField;
}

/** A write to the field is no read of it, and a literal's key is no variable. */
function mentionsOf({ name, isField }: Carrier, body: Node): Node[] {
  const names = body.descendants(isField ? "field_identifier" : "identifier").filter(({ text }) => text === name);
  const mentions = names.filter((node) => !keyedElementOf(node)).map((node) => referenceAt(node).whole);
  const isWritten = ({ parent }: Node): boolean =>
    parent?.parent?.operator === "=" && parent.parent.field("left") === parent;
  return isField ? mentions.filter((node) => node.type === "selector_expression" && !isWritten(node)) : mentions;
}

/** What has the value next, if this mention only puts it into a new field or a new parameter. */
function takers(mention: Node, matcher: Matcher, within: Declaration): Carrier[] | undefined {
  const call = callAround(mention);
  if (call) {
    const [taker, second] = parametersAt(
      matcher,
      referenceAt(call.callee).name.text,
      call.args.indexOf(mention),
      call.args.length,
    );
    return taker && !second ? [taker] : undefined;
  }
  const fields = fieldsFilledBy(mention, matcher, within);
  const [field] = fields;
  if (!field || fields.some((one) => matcher.predecessorOf(one))) return undefined;
  const read = new RegExp(`\\.${field.name}\\b`);
  return matcher.now.all
    .filter((one) => isCallable(one) && one.package === field.package && read.test(one.value))
    .map((one) => ({ within: one, name: field.name, isField: true }));
}

/** The fields, of the packages that changed, that a value may be stored in. Only a literal says which type's it is. */
function fieldsFilledBy(value: Node, { now }: Matcher, within: Declaration): Declaration[] {
  const named = (name: string): Declaration[] => now.all.filter((one) => one.kind === "field" && one.name === name);
  const entry = entryOf(value);
  if (entry) return named(entry.key).filter(({ owner }) => owner === entry.type);
  const statement = value.parent?.children.length === 1 ? value.parent.parent : undefined;
  const isStored = statement?.operator === "=" && statement.field("right") === value.parent;
  const [target] = isStored ? (statement.field("left")?.children ?? []) : [];
  const fields = target?.type === "selector_expression" ? named(referenceAt(target).name.text) : [];
  return fields.filter((field) => field.package === within.package);
}

/** Whether the old body made the same struct, without the key that the value now has. */
function wasLeftAtZero(value: Node, was: Declaration): boolean {
  const entry = entryOf(value);
  const tokens = tokensOf(was.value);
  const isMade = tokens.some((token, i) => token === entry?.type && tokens[i + 1] === "{");
  return entry !== undefined && isMade && !tokens.includes(entry.key);
}

/** The key that a literal has this value for, and the name of the literal's type. */
function entryOf({ parent }: Node): { key: string; type: string } | undefined {
  const element = parent?.parent?.type === "keyed_element" ? parent.parent : undefined;
  const [key, value] = element?.children ?? [];
  const written = value === parent ? element?.parent?.parent?.field("type") : undefined;
  const type = written?.type === "generic_type" ? written.field("type") : written;
  return key && type && { key: key.text, type: referenceAt(type).name.text };
}

/** The new parameters in one position, of the handwritten functions that have a name and so many parameters. */
function parametersAt(matcher: Matcher, name: string, index: number, count: number): Carrier[] {
  return matcher.now.all.flatMap((now) => {
    const isIt = isCallable(now) && now.name === name && now.value !== "" && paramsOf(now).length === count;
    if (!isIt || now.listing.isGenerated) return [];
    const was = matcher.predecessorOf(now);
    const isNew = !was || alignParams({ matcher, was, now })[index] === undefined;
    return isNew ? [{ within: now, name: paramsOf(now)[index]?.name ?? "", isField: false }] : [];
  });
}
