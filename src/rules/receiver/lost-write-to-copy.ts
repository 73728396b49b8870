import { quote } from "../../fix/quote.ts";
import { nodeAt, readable, writeNotes } from "../../repair/receivers/places.ts";
import { toElement } from "../../repair/receivers/to-element.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { lostCopies, type LostCopy } from "../../semantic/receivers/facts.ts";
import type { Warning, WarningRule } from "../rule.ts";

export const lostWriteToCopy: WarningRule = {
  name: "lost-write-to-copy",
  family: "receiver",
  severity: "warning",
  doc: {
    summary: "A range variable or a parameter is changed or locked, and it is only a copy",
    problem:
      "The code assigns to the variable, or hands its address to something that does, and nothing reads the result. " +
      "The element, or the caller's value, stays as it was.",
    reason: "`range` copies each element into its variable, and a call copies each argument into its parameter.",
    wrong: `package example

type Lamp struct{ On bool }

func Darken(lamps []Lamp) {
	for _, lamp := range lamps {
		lamp.On = false
	}
}
`,
    right: `package example

type Lamp struct{ On bool }

func Darken(lamps []Lamp) {
	for i := range lamps {
		lamps[i].On = false
	}
}
`,
    silent:
      "Nothing is reported if the copy is read, stored back or returned afterwards, if the write goes through a map, " +
      "slice or pointer, or if it comes with a call that is made for its result or its other effects. A parameter that serves as a local " +
      "variable is left alone. There is no fix for a parameter, since its callers must change too.",
  },
  inspect: async (context) => (await lostCopies(context.program)).map((copy) => diagnose(context, copy)),
};

function diagnose(context: RuleContext, copy: LostCopy): Warning {
  const { variable, ranged, writes } = copy;
  const write = writes.find(({ locks }) => locks) ?? writes[0];
  const name = quote(nodeAt(context, variable));
  const original = ranged ? `an element of ${quote(nodeAt(context, ranged.at))}` : "the caller's value";
  const cause = write.locks
    ? "The mutex is copied with the rest."
    : `${write.callee ? `${quote(write.callee)} changes that copy, and nothing` : "Nothing"} reads the new value before the copy is dropped.`;
  const choice = ranged
    ? "Work on the element itself, or store the copy back."
    : "Take a pointer, or return the new value.";
  return {
    at: write.at,
    message: `${name} is a copy of ${original}, so ${write.locks ? "locking it keeps nobody out" : `the change to ${quote(write.part)} is lost`}`,
    explanation: `${cause} ${choice}`,
    related: readable(context, write.at, [
      { at: variable, message: ranged ? `The loop copies each element into ${name}` : `${name} is passed by value` },
      ...writeNotes(write, writes),
    ]),
    candidates: () => toElement(context, copy),
  };
}
