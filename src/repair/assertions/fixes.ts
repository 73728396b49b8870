import type { GoType } from "../../checker/go-type.ts";
import { buildEdits } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import { toValueReceiver } from "../receivers/to-value.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { pointsTo } from "../../semantic/assertions/likeness.ts";
import type { Site } from "../../semantic/assertions/site.ts";
import { isOfOneType, type Verdict } from "../../semantic/assertions/verdict.ts";
import { storeAs } from "./at-source.ts";
import { bridgeBetween, risksOf, type Bridge } from "./bridge.ts";
import { retype } from "./retype.ts";

/** The fixes for values of another type than the asked one: at the site, and where they are stored. */
export async function fixesFor(context: RuleContext, { flow, site, values }: Verdict): Promise<Candidate[]> {
  const [value] = values;
  if (!value) return [];
  // A pointer that is all that anyone stores is there to be shared.
  const seen = pointsTo(value.type, flow.asked) ? [] : values.filter(({ presumed }) => !presumed);
  const stores = await storeAs(context, seen, flow.asked);
  if (value.needsPointer) {
    const fixes = await receiverFixes(context, value.type, flow.asked);
    const caution = `${quote(value.type)} no longer gets to the branch that takes it now.`;
    return [...(value.handled ? withCaution(fixes, caution) : fixes), ...stores];
  }

  const bridge = isOfOneType(values) && !flow.matched ? bridgeBetween(value.type, flow.asked) : undefined;
  const isNeverNil = values.every(({ mayBeNil }) => !mayBeNil);
  const atSite = await askFor(context, site, bridge && { ...bridge, isNeverNil });
  // A literal is simplest given the right type.
  if (bridge?.kind === "copy") return [...stores, ...atSite];
  const isOpen = (flow.reach === "open" && flow.mergesCallers) || (value.presumed && !context.file(value.at.path));
  if (!isOpen || flow.unwraps) return [...atSite, ...stores];

  const outcome = flow.checked ? "no longer match" : "panic";
  const consequence = `If code outside this repository supplies ${aType(flow.asked)}, that would now ${outcome}.`;
  const risky = withCaution(atSite, consequence);
  return flow.checked ? [...risky, ...stores] : [...stores, ...risky];
}

/** The fix that asks for the held type, and goes on with the wanted one. */
export async function askFor(context: RuleContext, site: Site, bridge: Bridge | undefined): Promise<Candidate[]> {
  if (!bridge) return [];
  const verb = site.form === "plain" || site.form === "commaOk" ? "Assert" : "Match";
  const sequel = {
    convert: ` and convert it to ${quote(bridge.wanted)}`,
    copy: ` and copy its elements`,
    address: "",
    dereference: "",
  };
  const title = `${verb} ${quote(bridge.held)}${sequel[bridge.kind]}`;
  const edits = await buildEdits(context, site.node, (draft) => retype(draft, site, bridge), title);
  return edits ? [{ ...labelOf([title], await risksOf(context.program, bridge, site.form !== "plain")), edits }] : [];
}

function withCaution(fixes: Candidate[], caution: string): Candidate[] {
  return fixes.map((fix) => ({ ...fix, ...labelOf([fix.title], [fix.consequence, caution]) }));
}

async function receiverFixes(context: RuleContext, value: GoType, iface: GoType): Promise<Candidate[]> {
  const methods = await context.program.missingMethods(value, iface);
  const [first, ...more] = methods.flatMap(({ given }) => given?.declaration ?? []);
  return first ? toValueReceiver(context, first, ...more) : [];
}
