import { quote } from "../../fix/quote.ts";
import type { Diagnosis, Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { WarningRule } from "../rule.ts";
import { lostWrites, usesOf, type Loss, type Method, type Write } from "../../semantic/receivers/facts.ts";
import { lineOf, readable, writeNotes } from "../../repair/receivers/places.ts";
import { capitalized, toPointerReceiver } from "../../repair/receivers/to-pointer.ts";

const MOST_NOTES = 3;

export const lostWrite: WarningRule = {
  name: "lost-write",
  family: "receiver",
  severity: "warning",
  doc: {
    summary: "A method changes or locks its value receiver, which is only a copy",
    problem:
      "The method assigns to its receiver, appends to it, or calls something that changes it, and nothing reads the result. " +
      "The caller's value stays as it was. A mutex in the receiver is copied too, so locking it keeps nobody out. " +
      "A cache in an unexported field that nothing else sets is lost even if the method goes on to read it.",
    reason: "A receiver is a parameter like any other: unless it is a pointer, each call gets a copy of its own.",
    wrong: `package example

type Basket struct{ items []string }

func (b Basket) Add(item string) {
	b.items = append(b.items, item)
}
`,
    right: `package example

type Basket struct{ items []string }

func (b *Basket) Add(item string) {
	b.items = append(b.items, item)
}
`,
    silent:
      "Nothing is reported if the copy is returned or read afterwards, if its address escapes, or if the write goes through " +
      "a map, slice or pointer. There is no fix if a caller has no address to give, as with a map element or a type argument, " +
      "or if a pointer would change how the value is compared, asserted, printed or encoded.",
  },
  inspect: async (context) => Promise.all((await lostWrites(context.program)).map((loss) => diagnose(context, loss))),
};

async function diagnose(context: RuleContext, { method, writes }: Loss): Promise<Diagnosis> {
  const write = writes.find(({ locks }) => locks) ?? writes[0];
  const { candidates, obstacles } = await toPointerReceiver(context, method.at);
  const caller = (await usesOf(context.program, method.at))?.calls[0];
  const name = quote(method.name);
  return {
    at: write.at,
    message: write.locks
      ? `${name} locks a copy of ${lockName(write)}, which keeps no other caller out`
      : `${name} changes a copy of its receiver, so the change to ${quote(write.part)} is lost`,
    explanation: [cause(method, write), ...obstacles.slice(0, 1).map((note) => impasse(context, method, note))].join(
      " ",
    ),
    related: readable(context, write.at, [
      { at: method.at, message: `${name} takes its ${quote(method.type)} by value` },
      ...writeNotes(write, writes),
      ...obstacles.slice(0, MOST_NOTES).map(({ at, message }) => ({ at, message: capitalized(message) })),
      ...(caller ? [{ at: caller.at, message: `This call copies the ${quote(method.type)}` }] : []),
    ]),
    candidates,
  };
}

function lockName({ part }: Write): string {
  return /\.(RW)?Mutex$/.test(part) ? "its receiver's mutex" : quote(part);
}

function cause({ name, type }: Method, { locks, callee, isCache, part }: Write): string {
  const copy = `${quote(name)} has a value receiver, so each call works on its own copy of the ${quote(type)}.`;
  if (locks)
    return `${copy} The mutex is copied with it, and a copy made while the original is held stays locked for ever.`;
  if (isCache) return `${copy} Nothing else sets ${quote(part)}, so every call finds it empty and does the work again.`;
  return `${copy} ${callee ? `${quote(callee)} changes that copy, and nothing` : "Nothing"} reads the new value before the copy is dropped.`;
}

function impasse(context: RuleContext, { type }: Method, { at, message }: Note): string {
  return (
    `A pointer receiver alone would not put it right, because at ${lineOf(context, at)} ${message}: ` +
    `use a ${quote(`*${type}`)} there too, or keep the state behind a pointer field.`
  );
}
