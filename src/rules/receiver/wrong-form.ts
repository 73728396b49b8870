import { sameSpan } from "../../syntax/span.ts";
import type { Value } from "../../semantic/assertions/flows.ts";
import { storeAs } from "../../repair/assertions/at-source.ts";
import {
  dependencyNote,
  heldTypes,
  repeatKeyOf,
  sentences,
  sourceNotes,
  subjectOf,
} from "../../repair/assertions/evidence.ts";
import type { Site } from "../../semantic/assertions/site.ts";
import { verdictsOn, type Verdict } from "../../semantic/assertions/verdict.ts";
import { fixesFor } from "../../repair/assertions/fixes.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import type { Note, Wording } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Warning, WarningRule } from "../rule.ts";

export const wrongForm: WarningRule = {
  name: "wrong-form",
  family: "receiver",
  severity: "warning",
  doc: {
    summary: "A case, checked assertion or `errors.As` target asks for `T` where only `*T` is produced, or the reverse",
    problem:
      "The branch never runs, and nothing says so. The same happens where an interface is asked of a value whose " +
      "methods are on its pointer. Where both forms are produced and only one is ever asked for, the other's producer is reported.",
    reason:
      "`T` and `*T` are different types, and a match never goes from one to the other. The compiler accepts both " +
      "because `*T` has all the methods of `T`.",
    wrong: `package example

import "errors"

type Shortage struct{ Missing int }

func (Shortage) Error() string { return "out of stock" }

func reserve(count int) error { return Shortage{Missing: count} }

func ToOrder(count int) int {
	var short *Shortage
	if errors.As(reserve(count), &short) {
		return short.Missing
	}
	return 0
}
`,
    right: `package example

import "errors"

type Shortage struct{ Missing int }

func (Shortage) Error() string { return "out of stock" }

func reserve(count int) error { return Shortage{Missing: count} }

func ToOrder(count int) int {
	var short Shortage
	if errors.As(reserve(count), &short) {
		return short.Missing
	}
	return 0
}
`,
    silent:
      "Nothing is reported if the function asks for both forms, only refuses this one, or goes " +
      "on with reflection. Where the code writes through the pointer, the fix is made where the value is produced.",
  },
  async inspect(context) {
    const warnings: Warning[] = [];
    for (const verdict of await verdictsOn(context, "form")) warnings.push(await diagnose(context, verdict));
    for (const verdict of await verdictsOn(context, "oneProducer"))
      for (const value of verdict.values.filter(({ at }) => context.file(at.path)))
        if (!warnings.some(({ at }) => sameSpan(at, value.at))) warnings.push(oneProducer(context, verdict, value));
    return warnings;
  },
};

async function diagnose(context: RuleContext, verdict: Verdict): Promise<Warning> {
  const wording =
    verdict.flow.asked.kind === "interface" ? await lacksMethods(context, verdict) : otherForm(context, verdict);
  const repeatKey = repeatKeyOf(verdict.flow.asked, verdict.values);
  return { ...wording, repeatKey, candidates: () => fixesFor(context, verdict) };
}

function oneProducer(context: RuleContext, { flow, site }: Verdict, value: Value): Warning {
  return {
    at: value.at,
    message: `This makes ${aType(value.type)}, which ${nameOf(site)} never matches: it asks for ${aType(flow.asked)}`,
    explanation:
      `Other code produces ${aType(flow.asked)}, and nothing asks for ${aType(value.type)}. ` +
      "A pointer and its value are different types, and a match never goes from one to the other.",
    related: [{ at: site.node, message: `this asks for ${aType(flow.asked)}` }],
    repeatKey: value.type.identity,
    candidates: () => storeAs(context, [value], flow.asked),
  };
}

function otherForm(context: RuleContext, { flow, site, values }: Verdict): Wording {
  const produced = flow.asked.kind === "pointer" && values[0]?.type.kind !== "pointer" ? "by value" : "as a pointer";
  return {
    at: site.node,
    message: `${nameOf(site)} never matches: it asks for ${aType(flow.asked)}, but only ${heldTypes(values, flow.asked)} is produced`,
    explanation: sentences(
      dependencyNote(context, values) ?? `Wherever this type goes into ${subjectOf(site)}, it does so ${produced}.`,
      "A pointer and its value are different types, and a match never goes from one to the other.",
    ),
    related: sourceNotes(context, values),
  };
}

async function lacksMethods(context: RuleContext, { flow, site, values }: Verdict): Promise<Wording> {
  const type = values[0]?.type ?? flow.asked;
  const methods = await context.program.missingMethods(type, flow.asked);
  const receivers = methods.flatMap(({ given }): Note[] =>
    given?.declaration ? [{ at: given.declaration, message: `${quote(given.name)} has a pointer receiver` }] : [],
  );
  return {
    at: site.node,
    message: `${nameOf(site)} never matches ${aType(type)}: only ${quote(`*${type.text}`)} implements ${quote(flow.asked)}`,
    explanation: `A value in an interface has no address, so it lacks the methods of its pointer, here ${listed(methods.map(({ wanted }) => quote(wanted.name)))}.`,
    related: [...sourceNotes(context, values), ...receivers],
  };
}

function nameOf(site: Site): string {
  if (site.form === "case") return quote(`case ${site.node.text}`);
  return site.node.type === "type_assertion_expression" ? quote(site.node) : quote(site.node.children[0] ?? site.node);
}
