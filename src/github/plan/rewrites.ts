// Which comments are to be edited, so that their threads go on, in place of being replaced.
import type { Thread } from "../history.ts";
import { findingId } from "./identity.ts";
import { isAboutChange, type Topic } from "./topics.ts";

export interface Rewrite {
  thread: Thread;
  /** What it is to say. There are several if one comment told of errors that now have different causes. */
  topics: Topic[];
}

/** `untold` are those of the `topics` that would get a new comment. */
export function rewritesOf(threads: Thread[], topics: Topic[], untold: Topic[]): Rewrite[] {
  const placed = new Set<string>();
  const idsIn = (some: Topic[]): string[] => some.flatMap(({ findings }) => findings.map(findingId));
  const retold = new Set(idsIn(untold));
  return threads.toReversed().flatMap((thread) => {
    if (thread.isResolved || thread.isOutdated || thread.marker.suggested.length > 0) return [];
    const isOwn = (id: string): boolean => thread.marker.findings.includes(id) && !placed.has(id);
    const withBlock = untold.find((topic) => takesBlock(thread, topic) && idsIn([topic]).some(isOwn));
    const own = topics
      .map((topic) => ({
        ...topic,
        findings: topic.findings.filter((one) => isOwn(findingId(one)) && !retold.has(findingId(one))),
      }))
      .filter(({ findings, suggestion }) => findings.length > 0 && !suggestion);
    const said = withBlock && own.length === 0 ? [withBlock] : own.some(isAboutChange) ? own : [];
    for (const id of idsIn(said)) placed.add(id);
    return said.length > 0 ? [{ thread, topics: said }] : [];
  });
}

/** A block replaces the lines that its comment sits on, and those cannot be changed. */
function takesBlock({ isCarriedOver, path, side, line }: Thread, { suggestion }: Topic): boolean {
  const anchor = suggestion?.block.anchor;
  return (
    isCarriedOver === true &&
    anchor?.path === path &&
    anchor.side === side &&
    anchor.startLine === line &&
    anchor.line === line
  );
}
