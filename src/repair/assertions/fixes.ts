import type { GoType } from "../../checker/go-type.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import { toValueReceiver } from "../receivers/to-value.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Site } from "../../semantic/assertions/site.ts";
import { isOfOneType, type Verdict } from "../../semantic/assertions/verdict.ts";
import { storeAs } from "./at-source.ts";
import { bridgeBetween, riskOf, type Bridge } from "./bridge.ts";
import { retype } from "./retype.ts";

/** The fixes for values of another type than the asked one: at the site, and where they are stored. */
export async function fixesFor(context: RuleContext, { flow, site, values }: Verdict): Promise<Candidate[]> {
  const [value] = values;
  if (!value) return [];
  const stores = await storeAs(
    context,
    values.filter(({ presumed }) => !presumed),
    flow.asked,
  );
  if (value.needsPointer) return [...(await receiverFixes(context, value.type, flow.asked)), ...stores];

  const bridge = isOfOneType(values) && !flow.matched ? bridgeBetween(value.type, flow.asked) : undefined;
  const atSite = await askFor(context, site, bridge);
  // A literal is simplest given the right type.
  if (bridge?.kind === "copy") return [...stores, ...atSite];
  if (flow.reach !== "open" || !flow.mergesCallers || flow.unwraps) return [...atSite, ...stores];

  const outcome = flow.checked ? "no longer match" : "panic";
  const consequence = `If code outside this repository supplies ${aType(flow.asked)}, that would now ${outcome}.`;
  const risky = atSite.map((fix) => ({ consequence, ...fix, safety: "check" as const }));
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
  const label = {
    title: `${verb} ${quote(bridge.held)}${sequel[bridge.kind]}`,
    ...riskOf(bridge, site.form !== "plain"),
  };
  return propose(context, site.node, label, (draft) => retype(draft, site, bridge));
}

async function receiverFixes(context: RuleContext, value: GoType, iface: GoType): Promise<Candidate[]> {
  const methods = await context.program.missingMethods(value, iface);
  const [first, ...more] = methods.flatMap(({ given }) => given?.declaration ?? []);
  return first ? toValueReceiver(context, first, ...more) : [];
}
