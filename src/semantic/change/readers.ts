// Where the value of a new parameter ends up: in its own function, and behind new fields and other new parameters.
import type { Parameter } from "../../checker/declarations.ts";
import { callAround } from "../../syntax/expressions.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";
import { alignParams, isNamed, type Pair } from "./alignment.ts";
import { isCallable, paramsOf, type Declaration } from "./declaration.ts";
import type { Matcher } from "./matcher.ts";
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
}

/** A parameter in its function, or a field in any function. */
interface Carrier {
  within: Declaration;
  name: string;
  isField: boolean;
}

/** None if there are too many to tell. */
export function readersOf({ matcher, now }: Pair, parameter: Parameter): Reader[] {
  const carriers: Carrier[] = isNamed(parameter) ? [{ within: now, name: parameter.name, isField: false }] : [];
  const readers: Reader[] = [];
  for (const carrier of carriers) {
    if (carriers.length > MOST_READERS) return [];
    const root = parsed("body", carrier.within.value);
    if (!root) continue;
    let [body, at] = ["", root.start];
    for (const mention of mentionsOf(carrier, root)) {
      const next = takers(mention, matcher, carrier.within);
      carriers.push(...(next ?? []).filter((one) => !carriers.some((known) => isSame(known, one))));
      body += root.file.slice(at, mention.start) + (next ? "_" : VALUE);
      at = mention.end;
    }
    body += root.file.slice(at, root.end);
    if (body.includes(VALUE)) readers.push({ was: matcher.predecessorOf(carrier.within), body });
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
    const [name, index] = [referenceAt(call.callee).name.text, call.args.indexOf(mention)];
    const [taker, second] = matcher.now.all.filter((now) => {
      const was = isCallable(now) && now.name === name && now.value !== "" ? matcher.predecessorOf(now) : undefined;
      return (
        was && paramsOf(now).length === call.args.length && alignParams({ matcher, was, now })[index] === undefined
      );
    });
    return taker && !second ? [{ within: taker, name: paramsOf(taker)[index]?.name ?? "", isField: false }] : undefined;
  }
  const outer = mention.parent?.children.length === 1 ? mention.parent.parent : undefined;
  const isStore =
    outer?.type === "keyed_element" || (outer?.operator === "=" && outer.field("right") === mention.parent);
  const [target] = isStore ? (outer.children[0]?.children ?? []) : [];
  const name =
    target &&
    (outer?.type === "keyed_element" || target.type === "selector_expression") &&
    referenceAt(target).name.text;
  const isOurs = (one: Declaration): boolean => one.package === within.package;
  const fields = matcher.now.all.filter((one) => one.kind === "field" && one.name === name && isOurs(one));
  if (!name || fields.length === 0 || fields.some((field) => matcher.predecessorOf(field))) return undefined;
  return matcher.now.all
    .filter((one) => isCallable(one) && isOurs(one) && new RegExp(`\\.${name}\\b`).test(one.value))
    .map((one) => ({ within: one, name, isField: true }));
}
