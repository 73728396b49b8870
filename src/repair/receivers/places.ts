import type { Node } from "../../syntax/node.ts";
import { contains, sameSpan, type Span } from "../../syntax/span.ts";
import { quote } from "../../fix/quote.ts";
import type { Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Arrival, Write } from "../../semantic/receivers/facts.ts";

/** The node at a span that the checker gave, which must lie in the repository. */
export function nodeAt(context: RuleContext, at: Span): Node {
  const file = context.file(at.path);
  if (!file) throw new Error(`${at.path} is not a file of the repository`);
  return file.nodeAt(at);
}

/** `file.go:12` */
export function lineOf(context: RuleContext, at: Span): string {
  const node = nodeAt(context, at);
  return quote(`${node.path.slice(node.path.lastIndexOf("/") + 1)}:${node.line}`);
}

/** Leaves out the notes that a reader could not open, or that repeat a place. */
export function readable(context: RuleContext, finding: Span, notes: Note[]): Note[] {
  return notes.filter(
    ({ at }, index) =>
      context.file(at.path) && !sameSpan(at, finding) && notes.findIndex((note) => sameSpan(note.at, at)) === index,
  );
}

/** Points to the library call, unless the value is written in it. */
export function sinkNotes({ value, sink, sinkAt, wrapper }: Arrival): Note[] {
  if (contains(sinkAt, value.at)) return [];
  const message = wrapper ? `${quote(wrapper)} passes it on to ${quote(sink)}` : `It reaches ${quote(sink)} here`;
  return [{ at: sinkAt, message }];
}

const MOST_WRITES = 3;

/** Where a callee makes the write that is reported, and the other writes that are lost with it. */
export function writeNotes({ origin, callee, locks }: Write, all: Write[]): Note[] {
  const others = all.filter((write) => !write.locks).slice(0, MOST_WRITES);
  return [
    ...(origin && callee
      ? [{ at: origin, message: `${quote(callee)} ${locks ? "takes the lock" : "makes the change"} here` }]
      : []),
    ...others.map(({ at, part }) => ({ at, message: `The change to ${quote(part)} is lost too` })),
  ];
}
