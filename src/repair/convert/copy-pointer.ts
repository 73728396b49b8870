import * as schema from "../../checker/schemas.ts";
import type { GoObject } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import { called, converted, prefixed, type Operand } from "../../syntax/code.ts";
import { unparenthesized } from "../../syntax/expressions.ts";
import { isBasic } from "../../semantic/kinds.ts";
import type { Draft } from "../../fix/draft.ts";
import { temporary } from "../../fix/hoist.ts";
import { nameAfter, unexported } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import { addressOrCopy } from "./address.ts";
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

/** A pointer to a new variable, for a value that has no address of its own to give, or has another type. */
export function box(search: Search): Stepper {
  return async (value, goal) => {
    const routes = await routesToPointee(value, goal, search);
    const { program } = goal.context;
    const steps = routes.map(async ({ steps: before, result }) => {
      const pointer = await program.pointerTo(goal.type.elem ?? result.type);
      if (!(await isAssignable(goal, pointer, goal.type))) return [];
      const isElement = value.node !== undefined && (await program.expression(value.node))?.mode === "mapIndex";
      const copies = isElement ? ["The pointer is to a copy, so changes do not reach the map."] : [];
      const own = value.node && before.length === 0 ? await addressOrCopy(value.node, goal) : [];
      const rival = own.find(({ meaning }) => meaning === "copy");
      const notes = [...before.map((step) => step.consequence), ...copies, rival?.caution];
      const consequence = notes.filter(Boolean).join(" ") || undefined;
      return (await waysToPoint(result, pointer, goal)).map((step): Step => ({
        ...step,
        action: [...before.map(({ action }) => action), step.action].join(" and "),
        consequence,
        rank: rival && rival === own[0] ? "first" : "last",
      }));
    });
    return (await Promise.all(steps)).flat();
  };
}

async function routesToPointee(value: Value, goal: Goal, search: Search): Promise<Route[]> {
  const { node, type } = value;
  const { program } = goal.context;
  const elem = goal.type.kind === "pointer" ? goal.type.elem : undefined;
  if (["nil", "interface"].includes(type.kind) || elem?.kind === "interface" || (await uncopyablePart(program, type)))
    return [];
  if (!elem && goal.type.kind !== "interface") return [];
  // `(*string)(n)` reinterprets an address. It does not ask for a new string.
  if (goal.place?.place === "conversion" && elem && !(await isAssignable(goal, type, elem))) return [];
  const isStored =
    (value.addressable ?? false) || (node !== undefined && (await program.expression(node))?.mode === "mapIndex");
  // A callee that is handed a pointer may well write through it, and would only change the copy.
  const isHanded = goal.place?.place === "argument" && goal.place.owner !== "append";
  if (isStored && isHanded && (await calleeWrites(goal)) !== false) return [];
  if (!elem || (await isAssignable(goal, type, elem))) {
    const hasAddress = node !== undefined && (unparenthesized(node).type === "composite_literal" || value.addressable);
    const mayCopy = !hasAddress || (await addressOrCopy(node, goal)).some(({ meaning }) => meaning === "copy");
    return mayCopy ? [{ steps: [], result: value }] : [];
  }
  return isBasic(elem) && type.kind !== "pointer" ? (await search(value, { ...goal, type: elem })).slice(0, 1) : [];
}

async function waysToPoint(value: Value, pointer: GoType, goal: Goal): Promise<Step[]> {
  const { elem = value.type } = pointer;
  const isDefault = value.type.untyped ? value.type.basic === elem.basic && !elem.named : identical(value.type, elem);
  const typed = async (code: Operand, draft: Draft): Promise<Operand> =>
    isDefault ? code : converted(await draft.type(elem), code);
  const way = (action: string, wrap: (code: Operand, draft: Draft) => Promise<Operand> | Operand): Step => ({
    result: derived(value, pointer, wrap),
    action,
  });
  if (value.addressable && !value.node && isDefault) return [way("take its address", (code) => prefixed("&", code))];
  const { goVersion } = await goal.context.program.file(goal.site);
  const helper = await pointerHelper(elem, goal);
  const wishes = [
    goal.place?.place === "return" ? "" : unexported(goal.place?.name ?? ""),
    nameAfter(value.node ?? goal.site),
    unexported(elem.named?.name ?? ""),
  ];
  return [
    goVersion >= 26 &&
      way(`point to ${subject(value)} with \`new\``, async (code, draft) =>
        called(await draft.builtin("new"), await typed(code, draft)),
      ),
    helper &&
      way(`point to ${subject(value)} with ${quote(helper.name)}`, async (code, draft) =>
        called(
          await draft.member(helper.package, helper.name),
          helper.typeParams.length > 0 ? await typed(code, draft) : code,
        ),
      ),
    way(`point to ${subject(value)} through a new variable`, async (code, draft) =>
      prefixed("&", await temporary(draft, goal.site, await typed(code, draft), ...wishes)),
    ),
  ].filter((step) => typeof step === "object");
}

/** A function that the package already has for this, such as `ptr.To` or `aws.String`. */
async function pointerHelper(elem: GoType, { context, site }: Goal): Promise<GoObject | undefined> {
  const makers = await context.program.ask("pointerMakers", { at: site }, schema.list(schema.object));
  return makers.find(({ name, type, typeParams, declaration }) => {
    const [param] = type.params ?? [];
    const isGeneric = typeParams.length === 1 && param?.type.kind === "typeParam";
    if (!isGeneric && !identical(param?.type, elem)) return false;
    const body = declaration && context.file(declaration.path)?.nodeAt(declaration).parent?.field("body");
    if (!body)
      return (
        /^(To|Of|Ref|P|(To)?(Ptr|Pointer)(To|Of)?)$/.test(name) ||
        new RegExp(`^${elem.named?.name ?? elem.basic ?? "-"}(Ptr)?$`, "i").test(name)
      );
    const isVisible = !declaration.path.endsWith("_test.go") || site.path.endsWith("_test.go");
    return isVisible && body.children[0]?.children.map(({ text }) => text).join() === `return &${param?.name ?? ""}`;
  });
}
