import * as schema from "../../checker/schemas.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { prefixed, suffixed, textOf, type Operand } from "../../syntax/code.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { isNumber, pointee } from "../../semantic/kinds.ts";
import { lossOf } from "../../semantic/number-range.ts";
import type { Draft } from "../../fix/draft.ts";
import { hoist, movedText, temporary } from "../../fix/hoist.ts";
import { nameAfter, unexported } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import { conversion } from "./conversion.ts";
import { calleeWrites } from "./handover.ts";
import {
  derived,
  isAssignable,
  subject,
  type Goal,
  type Route,
  type Search,
  type Step,
  type Stepper,
  type Value,
} from "./step.ts";

export function sliceOf({ program }: RuleContext, elem: GoType): Promise<GoType> {
  return program.ask("sliceOf", { type: elem.id }, schema.type);
}

export async function sliceArray(value: Value, goal: Goal): Promise<Step[]> {
  const isPointer = value.type.kind === "pointer";
  const array = isPointer ? value.type.elem : value.type;
  if (array?.kind !== "array" || !array.elem || !["slice", "string", "interface"].includes(goal.type.kind)) return [];
  const type = await sliceOf(goal.context, array.elem);
  const consequence =
    goal.type.kind === "string" ? "The string holds the raw bytes, not their hexadecimal digits." : undefined;
  if (isPointer || value.addressable) {
    const result = derived(value, type, (code) => suffixed(code, "[:]"));
    return [{ result, action: `slice ${subject(value)}`, consequence }];
  }
  const result = derived(value, type, async (code, draft) => {
    const wish = nameAfter(goal.site).replace(/\d+$/, "");
    return suffixed(await temporary(draft, goal.site, code, wish, unexported(goal.place?.name ?? "")), "[:]");
  });
  return [{ result, action: `put ${subject(value)} in a variable, and slice that`, consequence }];
}

export async function toArray(value: Value, { context, type, site }: Goal): Promise<Step[]> {
  const array = type.kind === "pointer" ? type.elem : type;
  if (value.type.kind !== "slice" || array?.kind !== "array" || !identical(value.type.elem, array.elem)) return [];
  if ((await context.program.file(site)).goVersion < (array === type ? 20 : 17)) return [];
  return [
    conversion(
      value,
      type,
      `It panics if the slice has fewer than ${array.length ?? 0} elements, and ignores any more.`,
    ),
  ];
}

/** Copies a slice or map, element by element, into one of the wanted type. */
export function copyElements(search: Search): Stepper {
  return async (value, goal) => {
    const { type: from } = value;
    const { type: to } = goal;
    const isMap = from.kind === "map" && to.kind === "map";
    const isList = (from.kind === "slice" || (from.kind === "array" && value.addressable)) && to.kind === "slice";
    if (!(value.node ?? value.addressable) || !(isMap || isList) || !from.elem || !to.elem) return [];
    if (identical(from.elem, to.elem) && identical(from.key ?? from.elem, to.key ?? to.elem)) return [];
    if (await needsSameElements(goal)) return [];

    const plan = async (given: GoType, wanted: GoType, addressable: boolean): Promise<Carry | undefined> =>
      carry(given, wanted, addressable, goal, search);
    const element = await plan(from.elem, to.elem, !isMap);
    const key = from.key && to.key ? await plan(from.key, to.key, false) : undefined;
    if (!element || (isMap && (!key || key.consequence !== undefined || (await mergesKeys(from, to, goal))))) return [];
    const isShared = goal.place?.variadic !== true && (await calleeWrites(goal)) !== false;
    const notes = [
      element.consequence,
      isShared && "It is a copy: changes to it do not reach the original, and it is never nil.",
    ];
    return [
      {
        result: { type: to, write: (draft) => writeLoop(draft, value, goal, element, key) },
        action: `copy ${subject(value)} into a new ${quote(to)}`,
        consequence: notes.filter(Boolean).join(" ") || undefined,
      },
    ];
  };
}

/** Whether two keys could become one, so that an entry is lost. */
async function mergesKeys({ key: from }: GoType, { key: to }: GoType, { context }: Goal): Promise<boolean> {
  if (!from || !to || identical(from, to)) return false;
  if (isNumber(from) && isNumber(to)) return (await lossOf(context.program, from, to)) !== "nothing";
  return from.kind === "pointer" && to.kind !== "interface";
}

/** A function that cannot be read is taken to write if it fills or sorts by its name, or is called only for its effect. */
async function needsSameElements(goal: Goal): Promise<boolean> {
  const writes = await calleeWrites(goal);
  const { place, site } = goal;
  if (writes !== undefined || place?.place !== "argument" || place.variadic) return writes ?? false;
  const call = callAround(site);
  const hasNoResult =
    call !== undefined && (await goal.context.program.expression(call.callee))?.type.results?.length === 0;
  return (
    hasNoResult ||
    /^(?:copy|Read|Sort|Fill|Put|Shuffle|Scan)/i.test(place.owner ?? "") ||
    /^(?:dst|dest|out|buf)$/.test(place.name ?? "")
  );
}

/** How one element or key gets to its new type. */
interface Carry {
  byAddress: boolean;
  consequence?: string;
  write(draft: Draft, code: string): Promise<Operand> | Operand;
}

async function carry(
  given: GoType,
  wanted: GoType,
  addressable: boolean,
  goal: Goal,
  search: Search,
): Promise<Carry | undefined> {
  if (await isAssignable(goal, given, wanted)) return { byAddress: false, write: (_, code) => code };
  if (addressable && (await isAssignable(goal, await goal.context.program.pointerTo(given), wanted))) {
    return { byAddress: true, write: (_, code) => prefixed("&", code) };
  }
  // Bytes and runes are text, not a list of numbers, and a loop inside a loop would be a guess.
  if (given.kind === "slice" && wanted.kind === "slice" && !identical(given.elem, wanted.elem)) return undefined;
  if (wanted.kind === "string" && ["byte", "uint8", "rune"].includes(given.basic ?? "")) return undefined;
  const routeOf = async (code: string): Promise<Route | undefined> =>
    (await search({ type: given, write: () => code }, { ...goal, type: wanted, place: undefined }))[0];
  const route = await routeOf("");
  if (route?.steps.length !== 1 || route.steps[0]?.hoists || (wanted.kind === "pointer" && given.kind !== "pointer"))
    return undefined;
  const write = async (draft: Draft, code: string): Promise<Operand> =>
    (await routeOf(code))?.result.write(draft) ?? code;
  return { byAddress: false, consequence: route.steps[0]?.consequence, write };
}

async function writeLoop(
  draft: Draft,
  from: Value,
  { site, type, place }: Goal,
  element: Carry,
  key?: Carry,
): Promise<string> {
  const [node, code] = [from.node ?? site, await from.write(draft)];
  const isPlain =
    (await isRepeatable(draft.program, node)) && node.descendants("literal_value", "argument_list").length === 0;
  const source = isPlain ? textOf(code) : await draft.name(nameAfter(node), "items");
  const name = await draft.name(...wishesFor(type, place?.variadic, place?.name), "converted");
  const [index, item] = [await draft.loopName(key ? "k" : "i"), await draft.loopName("v")];
  const spelled = await draft.type(type);
  const value = textOf(
    await element.write(draft, element.byAddress ? textOf(suffixed(isPlain ? code : source, `[${index}]`)) : item),
  );
  const isSized = (await draft.hasBuiltin("len")) && (await draft.hasBuiltin("make"));
  const appends = !isSized && !key;
  const target = `${name}[${key ? textOf(await key.write(draft, index)) : index}]`;
  const variables = element.byAddress ? index : `${appends ? "_" : index}, ${item}`;
  await hoist(draft, site, [
    ...(isPlain ? [] : [`${source} := ${movedText(site, code)}`]),
    isSized
      ? `${name} := make(${spelled}, len(${source}))`
      : appends
        ? `var ${name} ${spelled}`
        : `${name} := ${spelled}{}`,
    `for ${variables} := range ${source} {`,
    appends ? `\t${name} = ${await draft.builtin("append")}(${name}, ${value})` : `\t${target} = ${value}`,
    "}",
  ]);
  return name;
}

function wishesFor({ elem, kind }: GoType, variadic = false, parameter = ""): string[] {
  const plural =
    kind === "slice" && elem && pointee(elem).named ? `${unexported(pointee(elem).named?.name ?? "")}s` : "";
  return [
    parameter.length > 1 ? unexported(parameter) : "",
    plural.endsWith("ss") ? "" : plural,
    variadic ? "args" : "values",
  ];
}
