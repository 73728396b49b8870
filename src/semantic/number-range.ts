import type { GoType } from "../checker/go-type.ts";
import type { Program } from "../checker/program.ts";
import { asCall, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { isInteger } from "./kinds.ts";
import { definitionsOf } from "./local-flow.ts";

/** What a conversion between numbers may lose, from least to most. */
export const LOSSES = ["nothing", "on32Bits", "sign", "range", "precision", "fraction"] as const;
export type Loss = (typeof LOSSES)[number];

/** How many definitions deep a count is followed. */
const MOST_DEFINITIONS = 4;

/** A counter that starts below this never gets past what a `float64` holds exactly. */
const LARGEST_START = 1n << 32n;

interface Range {
  min: bigint;
  max: bigint;
}

/** What converting a value may lose on some target. The node, if there is one, may show that it is small. */
export async function lossOf(program: Program, from: GoType, to: GoType, node?: Node): Promise<Loss> {
  if (!isInteger(to))
    return to.bits === 32 && widthOf(from, 64) > (isInteger(from) ? 16 : 32) ? "precision" : "nothing";
  if (!isInteger(from)) return node && (await isRounded(program, node)) ? "nothing" : "fraction";
  const fitsOn = async (word: number): Promise<boolean> =>
    within(await rangeOf(program, from, node, word), rangeOfType(to, word));
  if (await fitsOn(64)) return (await fitsOn(32)) ? "nothing" : "on32Bits";
  return widthOf(to, 64) >= widthOf(from, 64) ? "sign" : "range";
}

/** Whether a `float64` holds an integer exactly. A count of things in memory never gets too large for that. */
export async function isExactAsFloat(program: Program, type: GoType, node: Node): Promise<boolean> {
  const exact = { min: -(1n << 53n), max: 1n << 53n };
  return (
    within(await rangeOf(program, type, node, 64), exact) || isCount(program, unparenthesized(node), LARGEST_START)
  );
}

/** The bits of a number type where a word has so many. */
export function widthOf({ basic = "", bits = 64 }: GoType, word: number): number {
  return ["int", "uint", "uintptr"].includes(basic) ? word : bits;
}

export function holds(type: GoType, value: bigint, word: number): boolean {
  return within({ min: value, max: value }, rangeOfType(type, word));
}

export function integerOf(constant: string | undefined): bigint | undefined {
  return constant !== undefined && /^-?\d+$/.test(constant) ? BigInt(constant) : undefined;
}

function rangeOfType(type: GoType, word: number): Range {
  const size = 1n << BigInt(widthOf(type, word));
  return type.kind === "uint" ? { min: 0n, max: size - 1n } : { min: -size / 2n, max: size / 2n - 1n };
}

function within(inner: Range, outer: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

async function rangeOf(program: Program, type: GoType, expression: Node | undefined, word: number): Promise<Range> {
  const whole = rangeOfType(type, word);
  if (!expression) return whole;
  const node = unparenthesized(expression);
  const constant = integerOf((await program.expression(node))?.constant);
  if (constant !== undefined) return { min: constant, max: constant };
  if (await isCount(program, node)) return { min: 0n, max: whole.max };
  const [left, right] = node.type === "binary_expression" ? node.children : [];
  const operand = right && integerOf((await program.expression(right))?.constant);
  if (operand === undefined || operand <= 0n) return whole;
  if (node.operator === "&") return { min: 0n, max: operand };
  const { min, max } = await rangeOf(program, type, left, word);
  if (node.operator === "%") return { min: min < 0n ? 1n - operand : 0n, max: operand - 1n };
  if (node.operator === "/") return { min: min / operand, max: max / operand };
  return node.operator === ">>" ? { min: min >> operand, max: max >> operand } : whole;
}

/** A length, or a variable that only ever holds one or an index into a slice, array or string. `most` limits a constant that it starts from. */
async function isCount(program: Program, node: Node, most?: bigint, asking: Node[] = []): Promise<boolean> {
  const call = asCall(node);
  if (call)
    return (
      ["len", "cap", "copy"].includes(call.callee.text) && (await program.expression(call.callee))?.mode === "builtin"
    );
  if (asking.includes(node)) return true;
  if (node.type !== "identifier" || asking.length > MOST_DEFINITIONS) return false;
  const counts = (await definitionsOf(program, node)).map(async ({ kind, target, value, index }) => {
    if (kind === "updated")
      return target?.parent?.type === "inc_statement" && isCount(program, target, most, [...asking, node]);
    const facts = value && (await program.expression(value));
    if (kind === "ranged") return index === 0 && ["slice", "array", "string", "int"].includes(facts?.type.kind ?? "");
    if (kind !== "assigned" || !value) return kind === "zeroed";
    const start = integerOf(facts?.constant);
    if (start !== undefined) return start >= 0n && start <= (most ?? start);
    return isCount(program, unparenthesized(value), most, [...asking, node]);
  });
  return counts.length > 0 && (await Promise.all(counts)).every(Boolean);
}

async function isRounded(program: Program, node: Node): Promise<boolean> {
  const callee = asCall(unparenthesized(node))?.callee;
  const object = callee && (await program.expression(callee))?.object;
  return object?.package === "math" && ["Ceil", "Floor", "Round", "RoundToEven", "Trunc"].includes(object.name);
}
