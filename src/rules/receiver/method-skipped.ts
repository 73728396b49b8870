import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { WarningRule } from "../rule.ts";
import { receiverEffects, skippedMethods, type Skip } from "../../semantic/receivers/facts.ts";
import { nodeAt, readable, sinkNotes } from "../../repair/receivers/places.ts";
import { hasAddress, writeAddress } from "../../repair/receivers/address.ts";
import { cautionsOf } from "../../repair/receivers/method.ts";
import { toValueReceiver } from "../../repair/receivers/to-value.ts";

export const methodSkipped: WarningRule = {
  name: "method-skipped",
  family: "receiver",
  severity: "warning",
  doc: {
    summary: "A value is printed or encoded without the method that its pointer has for that",
    problem:
      "`String`, `Error`, `MarshalJSON` or one of their kin has a pointer receiver, and the printer or encoder is given the value. " +
      "It falls back to its default form without a word, which may show what the method was there to hide.",
    reason:
      "A value in an interface has no address, so its pointer's methods are not among its own. " +
      "`encoding/json` and `encoding/xml` can still take the address of a slice element or of anything behind a pointer; `fmt` never does.",
    wrong: `package example

import "fmt"

type PIN struct{ digits string }

func (p *PIN) String() string { return "****" }

func Audit(pin PIN) string {
	return fmt.Sprintf("entered %v", pin)
}
`,
    right: `package example

import "fmt"

type PIN struct{ digits string }

func (p PIN) String() string { return "****" }

func Audit(pin PIN) string {
	return fmt.Sprintf("entered %v", pin)
}
`,
    silent:
      "Nothing is reported for a verb that asks for the raw value, such as `%d`, for a field that the encoder leaves out, for what a test prints, " +
      "or when the method itself hands on a copy to get the default form. A value receiver is offered only if the method writes nothing.",
  },
  inspect: async (context) =>
    Promise.all((await skippedMethods(context.program)).map((skip) => diagnose(context, skip))),
};

async function diagnose(context: RuleContext, skip: Skip): Promise<Diagnosis> {
  const { value, misses, prints } = skip;
  const { method, part } = misses[0];
  const { text } = nodeAt(context, value.at);
  const byAddress = await passAddress(context, skip);
  const byReceiver = await toValueReceiver(context, ...misses.map((miss) => miss.method.at));
  const candidates = hasAddress(value) ? [...byAddress, ...byReceiver] : [...byReceiver, ...byAddress];
  const pointer = quote(`*${method.type}`);
  return {
    at: value.at,
    message: `${quote(text.replace(/^&/, "") + part)} is ${prints ? "printed" : "encoded"} without its ${quote(method.name)} method, which only ${pointer} has`,
    explanation: [
      `${quote(skip.sink)} ${reason(skip)}, so it does not find ${quote(method.name)} and uses its default form.`,
      ...(candidates.length === 0 ? [`The method needs its pointer, so hold a ${pointer} there instead.`] : []),
    ].join(" "),
    related: readable(context, value.at, [
      ...misses.map((miss) => ({ at: miss.method.at, message: `${quote(miss.method.name)} has a pointer receiver` })),
      ...sinkNotes(skip),
    ]),
    repeatKey: `${method.at.path}:${method.at.start}`,
    candidates,
  };
}

function reason({ misses: [{ method, part, inMap }], addressHelps }: Skip): string {
  if (inMap) return `finds the ${quote(method.type)} in a map, where it has no address`;
  if (part !== "" && !addressHelps)
    return `does not take the address of a ${quote(method.type)} inside what it is given`;
  return part === ""
    ? "is given a copy, which has no address"
    : `is given a copy, in which the ${quote(method.type)} has no address`;
}

async function passAddress(context: RuleContext, { value, addressHelps, escapes, misses }: Skip): Promise<Candidate[]> {
  if (!addressHelps) return [];
  const node = nodeAt(context, value.at);
  const cautions = escapes ? ["Whatever else receives this value will get a pointer too."] : [];
  for (const { method } of hasAddress(value) ? misses.filter(({ method }) => context.file(method.at.path)) : []) {
    const effects = await receiverEffects(context.program, method.at);
    const [change] = effects?.changes.filter(({ locks }) => !locks) ?? [];
    if (change) cautions.push(`${quote(method.name)} changes ${quote(change.part)}, and will do so in the original.`);
  }
  const isArgument = node.parent?.type === "argument_list" && node.parent.parent?.field("function")?.text !== "append";
  // Stored for later, the address would show what the variable has become by then.
  if ((value.assignedLater || value.kind === "rangeCopy") && !isArgument) return [];
  const label = {
    title: `Pass the address of ${hasAddress(value) ? "" : "a copy of "}${quote(node)}`,
    ...cautionsOf(cautions),
  };
  return propose(context, node, label, (draft) => writeAddress(draft, value));
}
