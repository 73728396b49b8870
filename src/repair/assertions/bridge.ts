import { isNumber } from "../../semantic/kinds.ts";
import { uncopyablePart } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { identical, isNamed, type GoType } from "../../checker/go-type.ts";
import { converted, prefixed, suffixed, type Code, type Operand } from "../../syntax/code.ts";
import type { Draft } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { consequenceOf } from "../../fix/loss.ts";
import { lossOf } from "../../semantic/number-range.ts";
import { areCollections, areTextAndBytes, differInNameOnly, pointsTo } from "../../semantic/assertions/likeness.ts";

/** How to get from the type that an interface holds to the one that the code wants. */
export interface Bridge {
  kind: "convert" | "dereference" | "address" | "copy";
  held: GoType;
  wanted: GoType;
  /** For a copy: the type to assert of each element, if they are interfaces, and whether each is then converted. */
  element?: { asserted?: GoType; converted: boolean };
  /** Set where the held pointer is known to point to something. */
  isNeverNil?: boolean;
  /** What writing the fix has shown that its reader must check. */
  cautions: string[];
}

/** Nothing where the code does not show how one becomes the other. Elements are asserted to `element`, if it is given. */
export function bridgeBetween(held: GoType, wanted: GoType, element?: GoType): Bridge | undefined {
  if (pointsTo(held, wanted)) return { kind: "dereference", held, wanted, cautions: [] };
  if (pointsTo(wanted, held)) return { kind: "address", held, wanted, cautions: [] };
  if (converts(held, wanted)) return { kind: "convert", held, wanted, cautions: [] };
  const [from, to] = [held.elem, wanted.elem];
  if (!areCollections(held, wanted) || !from || !to) return undefined;
  const asserted = from.kind === "interface" && !to.empty ? (element ?? to) : undefined;
  const given = asserted ?? from;
  const fits = identical(given, to) || to.empty === true;
  return fits || converts(given, to)
    ? { kind: "copy", held, wanted, element: { asserted, converted: !fits }, cautions: [] }
    : undefined;
}

function converts(from: GoType, to: GoType): boolean {
  // Two defined numbers may be different units, and a bare one does not say which unit a duration has.
  if ((from.named && to.named) || [from, to].some((type) => isNamed(type, "time", "Duration"))) return false;
  return (isNumber(from) && isNumber(to)) || differInNameOnly(from, to) || areTextAndBytes(from, to);
}

/** The wanted value, for any bridge but a copy. */
export async function cross(draft: Draft, bridge: Bridge, value: Operand): Promise<Code> {
  const { kind, wanted } = bridge;
  if (kind === "convert") return converted(await draft.type(wanted), value);
  const part = kind === "dereference" && (await uncopyablePart(draft.program, wanted));
  if (part) withhold(`${aType(part)} would be copied`);
  noteDereference(bridge);
  return prefixed(kind === "address" ? "&" : "*", value);
}

export function noteDereference({ kind, held, isNeverNil, cautions }: Bridge): void {
  if (kind === "dereference" && !isNeverNil) cautions.push(`It panics if the interface holds a nil ${quote(held)}.`);
}

export async function asserted(draft: Draft, value: Operand, type: GoType): Promise<Code> {
  return suffixed(value, `.(${await draft.type(type)})`);
}

/** What to check in a fix that has been written across a bridge. */
export async function risksOf(program: Program, bridge: Bridge, isChecked: boolean): Promise<string[]> {
  const risk = await riskOf(program, bridge, isChecked);
  return risk ? [risk, ...bridge.cautions] : bridge.cautions;
}

async function riskOf(program: Program, bridge: Bridge, isChecked: boolean): Promise<string | undefined> {
  const { kind, held, wanted, element } = bridge;
  if (kind === "convert") return lossBetween(program, held, wanted);
  if (kind !== "copy" || !held.elem || !wanted.elem) return undefined;
  if (element?.asserted && !isChecked) return `It panics on an element that is no ${quote(element.asserted)}.`;
  if (element?.asserted)
    return `With an element that is no ${quote(element.asserted)}, the whole ${wanted.kind} counts as missing.`;
  const loss = await lossBetween(program, held.elem, wanted.elem);
  return loss ?? "The result is a copy: writing to it leaves the original as it was.";
}

async function lossBetween(program: Program, from: GoType, to: GoType): Promise<string | undefined> {
  return isNumber(from) && isNumber(to) ? consequenceOf(await lossOf(program, from, to), from, to) : undefined;
}
