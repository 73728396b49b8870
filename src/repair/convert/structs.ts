import type { Field } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { converted, prefixed, suffixed, textOf, type Operand } from "../../syntax/code.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { areRivals, isBasic, isDuration, isInteger, isNumber, pointee } from "../../semantic/kinds.ts";
import type { Draft } from "../../fix/draft.ts";
import { temporary } from "../../fix/hoist.ts";
import { quote } from "../../fix/quote.ts";
import { lossOf } from "../../semantic/number-range.ts";
import { calleeWrites } from "./handover.ts";
import { derived, subject, type Goal, type Step, type Value } from "./step.ts";

const WIDEST_LINE = 100;

/** Selects the embedded field that has the wanted type, however deep it is promoted from. */
export async function selectEmbedded(value: Value, goal: Goal): Promise<Step[]> {
  const { program } = goal.context;
  const target = pointee(goal.type);
  if (pointee(value.type).identity === target.identity) return [];
  // A wrapper embeds an interface to override some of its methods, which the field alone would lose.
  if (goal.type.kind === "interface") return [];
  const fields = await visibleFields(program, value.type, (await program.file(goal.site)).package);
  const field = fields.find(({ embedded, type }) => embedded && pointee(type).identity === target.identity);
  if (!field || (goal.type.kind !== "pointer" && (await uncopyablePart(program, target)))) return [];
  const addressable = value.type.kind === "pointer" || value.addressable;
  const result = { ...derived(value, field.type, (code) => suffixed(code, `.${field.name}`)), addressable };
  return [{ result, action: `select the embedded ${quote(field.name)}`, exact: true, rank: "first" }];
}

/** A field of the wanted struct and the one that fills it. */
interface Pairing {
  target: Field;
  source?: Field;
  converts: boolean;
}

/** Pairs each field of the wanted struct with the field of the same name, if that converts without loss. */
export async function pairFields(given: GoType, { context, type, site }: Goal): Promise<Pairing[]> {
  const { program } = context;
  const from = (await program.file(site)).package;
  const sources = await visibleFields(program, given, from);
  const targets = (await program.fields(pointee(type))).filter(({ name }) => name !== "_");
  return Promise.all(
    targets.map(async (target) => {
      const source =
        target.exported || target.package === from ? sources.find(({ name }) => name === target.name) : undefined;
      if (!source || (await uncopyablePart(program, source.type))) return { target, converts: false };
      const { assignable, convertible } = await program.relation(source.type, target.type);
      const fits = assignable || (convertible && (await keepsValue(program, source.type, target.type)));
      return { target, source: fits ? source : undefined, converts: !assignable };
    }),
  );
}

async function keepsValue(program: Program, from: GoType, to: GoType): Promise<boolean> {
  if (isBasic(from) && (areRivals(from, to) || isDuration(from) || isDuration(to))) return false;
  if (!isNumber(from) || !isNumber(to)) return from.kind === to.kind;
  return isInteger(from) === isInteger(to) && (await lossOf(program, from, to)) === "nothing";
}

export async function buildLiteral(value: Value, goal: Goal): Promise<Step[]> {
  const { context, type, site } = goal;
  const [source, target] = [pointee(value.type), pointee(type)];
  if (!value.node || source.kind !== "struct" || target.kind !== "struct") return [];
  if ((await context.program.relation(source, target)).convertible || (await selectEmbedded(value, goal)).length > 0)
    return [];
  const pairings = await pairFields(value.type, goal);
  const isPointer = type.kind === "pointer";
  if (pairings.length === 0 || pairings.some((pairing) => !pairing.source)) return [];
  if (isPointer && goal.place?.place === "argument" && (await calleeWrites(goal)) === true) return [];

  const { node } = value;
  const write = async (draft: Draft): Promise<Operand> => {
    const isCheap = (await isRepeatable(context.program, node)) && node.descendants("literal_value").length === 0;
    const holder = isCheap || pairings.length === 1 ? node : await temporary(draft, site, node, "source");
    const entries: [string, string][] = [];
    for (const { target: field, converts } of pairings) {
      const read = suffixed(holder, `.${field.name}`);
      entries.push([`${field.name}:`, textOf(converts ? converted(await draft.type(field.type), read) : read)]);
    }
    const literal = laidOut(
      await draft.type(target),
      entries,
      WIDEST_LINE - (site.start - site.file.lineStart(site.line)),
    );
    return isPointer ? prefixed("&", literal) : literal;
  };
  const consequence = isPointer ? "The pointer is to a copy, so changes do not reach the original." : undefined;
  return [
    { result: { type, write }, action: `build ${quote(target)} from the fields of ${subject(value)}`, consequence },
  ];
}

function laidOut(type: string, entries: [string, string][], room: number): string {
  const inline = `${type}{${entries.map((entry) => entry.join(" ")).join(", ")}}`;
  if (inline.length <= room || entries.length === 1) return inline;
  const width = Math.max(...entries.map(([key]) => key.length));
  return `${type}{\n${entries.map(([key, text]) => `\t${key.padEnd(width)} ${text},\n`).join("")}}`;
}

/** The fields that a selector in this package reaches: a struct's own, then those of structs embedded by value. */
async function visibleFields(program: Program, type: GoType, from: string): Promise<Field[]> {
  const found: Field[] = [];
  for (let level = [type.kind === "pointer" ? (type.elem ?? type) : type]; level.length > 0;) {
    const fields = (await Promise.all(level.map((one) => program.fields(one)))).flat();
    const isUnique = (field: Field): boolean =>
      ![...found, ...fields].some((other) => other !== field && other.name === field.name);
    found.push(...fields.filter(isUnique));
    level = fields.filter((field) => field.embedded && field.type.kind === "struct").map((field) => field.type);
  }
  return found.filter((field) => field.exported || field.package === from);
}
