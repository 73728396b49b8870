import { isNumber } from "../../semantic/kinds.ts";
import { identical, isNamed, type GoType } from "../../checker/go-type.ts";
import { buildEdits } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Warning, WarningRule } from "../rule.ts";
import {
  dependencyNote,
  describe,
  heldTypes,
  repeatKeyOf,
  sentences,
  sourceNotes,
  subjectOf,
} from "../../repair/assertions/evidence.ts";
import { areCollections, areForms, areNamesakes, differInNameOnly } from "../../semantic/assertions/likeness.ts";
import { verdictsOn, type Verdict } from "../../semantic/assertions/verdict.ts";
import type { Value } from "../../semantic/assertions/flows.ts";
import { nodeAt } from "../../repair/receivers/places.ts";
import { storeAs } from "../../repair/assertions/at-source.ts";
import { bridgeBetween, risksOf } from "../../repair/assertions/bridge.ts";
import { askFor, fixesFor } from "../../repair/assertions/fixes.ts";
import { repeatsOf, splitCase } from "../../repair/assertions/split-case.ts";

export const failingAssertion: WarningRule = {
  name: "failing-assertion",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "A type assertion asks for another type than the one that visibly flows into it",
    problem:
      "The assertion panics, or its `ok` is always false. The value is followed through calls, fields, globals, " +
      "closures, maps, slices, channels, context keys, `sync.Map`, `sync.Pool`, `atomic.Value`, `container/list`, " +
      "`container/heap` and generic code. An assertion that contradicts the `case` it stands in is reported too, " +
      "as is one where nothing is ever stored, or whose unexported type never enters an interface.",
    reason:
      "An assertion compares types and never converts. An `int` is not an `int64`, a defined type is not its " +
      "underlying type, and a `[]any` is not a `[]int`. An untyped constant in an interface has its default type.",
    wrong: `package example

func measure(text string) any {
	return len(text)
}

func Length(text string) int64 {
	return measure(text).(int64)
}
`,
    right: `package example

func measure(text string) any {
	return len(text)
}

func Length(text string) int64 {
	return int64(measure(text).(int))
}
`,
    silent:
      "Nothing is reported if any visible value has the asserted type, unless the others are untyped constants or " +
      "are sure to arrive, as an argument or what is put back in a `sync.Pool` is. Nor is it if part of the way leads through " +
      "reflection, or if the value only comes through an interface's method that others implement too. No fix is offered between unrelated types, types of one name in " +
      "two packages, two defined numeric types, or a number and a `time.Duration`.",
  },
  async inspect(context) {
    const verdicts = await verdictsOn(context, "otherType", "defaultType", "ownCase", "certain", "void");
    const warnings: Warning[] = [];
    for (const verdict of verdicts) {
      if (verdict.fault === "otherType") warnings.push(await otherType(context, verdict));
      else if (verdict.fault === "defaultType") warnings.push(defaultType(context, verdict));
      else if (verdict.fault === "certain") warnings.push(...(await certain(context, verdict)));
      else if (verdict.fault === "void") warnings.push(nothingArrives(context, verdict));
      else warnings.push(...ownCase(context, verdict));
    }
    return warnings;
  },
};

async function otherType(context: RuleContext, verdict: Verdict): Promise<Warning> {
  const { flow, site, values } = verdict;
  const [value] = values;
  const [held, asked] = [heldTypes(values, flow.asked), value ? describe(flow.asked, value.type) : ""];
  const outcome = flow.checked ? "never succeeds" : "panics";
  return {
    at: site.node,
    message: `${subjectOf(site)} holds ${held}, so asking it for ${asked} ${outcome}`,
    explanation: sentences(dependencyNote(context, values), value && (await whyNotValue(context, value, flow.asked))),
    related: sourceNotes(context, values),
    repeatKey: repeatKeyOf(flow.asked, values),
    candidates: () => fixesFor(context, verdict),
  };
}

function defaultType(context: RuleContext, { flow, site, values }: Verdict): Warning {
  const outcome = flow.checked ? "fails" : "panics";
  return {
    at: site.node,
    message: `${subjectOf(site)} may hold a constant stored as ${heldTypes(values, flow.asked)}, and asking it for ${aType(flow.asked)} then ${outcome}`,
    explanation: `The other values that arrive are of type ${quote(flow.asked)}. An untyped constant in an interface takes its default type instead, and an assertion never converts.`,
    related: sourceNotes(context, values),
    repeatKey: repeatKeyOf(flow.asked, values),
    candidates: () => storeAs(context, values, flow.asked),
  };
}

/** Other values fit the assertion, so it is each of these that is wrong. */
function certain(context: RuleContext, { flow, site, values }: Verdict): Promise<Warning[]> {
  return Promise.all(
    values.map(async (value) => ({
      at: value.at,
      message: `${quote(nodeAt(context, value.at))} is ${describe(value.type, flow.asked)}, so ${quote(site.node)} panics when it gets there`,
      explanation: sentences(
        `The other values that arrive are of type ${quote(flow.asked)}.`,
        await whyNotValue(context, value, flow.asked),
      ),
      related: [{ at: site.node, message: `this assertion asks for ${aType(flow.asked)}` }],
      repeatKey: `${site.node.path}:${site.node.start}`,
      candidates: () => storeAs(context, [value], flow.asked),
    })),
  );
}

function nothingArrives(context: RuleContext, { flow, site, values }: Verdict): Warning {
  const outcome = flow.checked ? "never succeeds" : "panics";
  const isEmpty = flow.void === "empty";
  return {
    at: site.node,
    message: isEmpty
      ? `Nothing is ever stored in ${subjectOf(site)}, so asking it for ${aType(flow.asked)} panics`
      : `No code puts ${aType(flow.asked)} into an interface, so asking ${subjectOf(site)} for one ${outcome}`,
    explanation: isEmpty
      ? "A nil interface holds no type. Either store a value first, or use the form with an `ok`."
      : "The type is unexported, so no other package can make one. Either store one there, or assert the type that is stored.",
    related: sourceNotes(context, values),
    repeatKey: isEmpty ? undefined : flow.asked.identity,
    candidates: [],
  };
}

function ownCase(context: RuleContext, verdict: Verdict): Warning[] {
  const { flow, site } = verdict;
  const others = flow.case.filter(({ type }) => !identical(type, flow.asked));
  const [listed] = flow.case;
  const [other] = others;
  if (!listed || !other) return [];
  const isSeveral = flow.case.length > 1;
  const clause = site.node.file.nodeAt(listed.at).parent;
  if (isSeveral && clause && repeatsOf(site.node, clause)[0] !== site.node) return [];
  const outcome = flow.checked ? "fails" : "panics";
  return [
    {
      at: site.node,
      message: `${subjectOf(site)} ${isSeveral ? "may be" : "is"} ${heldTypes(others, flow.asked)} here, so asking it for ${describe(flow.asked, other.type)} ${outcome}`,
      explanation: sentences(
        isSeveral && "A `case` that lists several types leaves the value as it is.",
        whyNot(other.type, flow.asked),
      ),
      related: others.map(({ at, type }) => ({ at, message: `this test lets ${aType(type)} through` })),
      candidates: () =>
        isSeveral ? splitFixes(context, verdict) : askFor(context, site, bridgeBetween(listed.type, flow.asked)),
    },
  ];
}

async function splitFixes(context: RuleContext, { flow, site }: Verdict): Promise<Candidate[]> {
  const types = flow.case.map(({ type }) => type);
  const clause = flow.case[0] && site.node.file.nodeAt(flow.case[0].at).parent;
  if (clause?.type !== "type_case") return [];
  const title = "Give each type a `case` of its own";
  const bridges = types.map((type) => (identical(type, flow.asked) ? undefined : bridgeBetween(type, flow.asked)));
  const edits = await buildEdits(
    context,
    site.node,
    (draft) => splitCase(draft, clause, types, bridges, flow.asked),
    title,
  );
  const risks = await Promise.all(
    bridges.flatMap((bridge) => (bridge ? [risksOf(context.program, bridge, false)] : [])),
  );
  return edits ? [{ ...labelOf([title], risks.flat()), edits }] : [];
}

async function whyNotValue({ program }: RuleContext, value: Value, asked: GoType): Promise<string> {
  if (value.needsPointer) return `Only \`*${value.type.text}\` has the methods of ${quote(asked)}.`;
  const methods = value.misfit ? await program.missingMethods(value.type, asked) : [];
  const differences = methods.flatMap(({ wanted, given }) =>
    given ? `Its ${quote(given.name)} is ${aType(given.type)}, and the interface wants ${aType(wanted.type)}.` : [],
  );
  return differences[0] ?? whyNot(value.type, asked);
}

function whyNot(held: GoType, asked: GoType): string {
  if (asked.kind === "interface") return `${quote(held)} lacks methods of ${quote(asked)}.`;
  if (areNamesakes(held, asked)) {
    return "Types from two packages are different types, whatever their names and fields. Import the same package on both sides.";
  }
  if ([held, asked].some((type) => isNamed(type, "time", "Duration")) && isNumber(held) && isNumber(asked)) {
    return "An assertion never converts, and a bare number does not say which unit it counts. Store and assert a `time.Duration`.";
  }
  if (areForms(held, asked))
    return "A pointer and the value that it points to are different types, and an assertion never goes from one to the other.";
  if (differInNameOnly(held, asked))
    return "A defined type is not its underlying type, and an assertion never converts.";
  if (areCollections(held, asked))
    return `An assertion compares the type of the whole ${held.kind}, and never looks at its elements.`;
  if (isNumber(held) && isNumber(asked))
    return "An assertion needs the very type that was stored, and never converts a number.";
  return `An assertion needs the very type that was stored. Either store ${aType(asked)}, or assert ${quote(held)}.`;
}
