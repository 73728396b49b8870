import path from "node:path/posix";
import type { Span } from "../../syntax/span.ts";
import type { Change } from "../../semantic/change/change.ts";
import { wordingOf, type Mistake } from "../diagnose/mistake.ts";
import { signatureOf, type Signature } from "./signature.ts";
import type { Sources } from "../load/sources.ts";

/** One compile error or one warning. */
interface Occurrence extends Signature {
  mistake: Mistake;
  /** The error's code or the warning's rule. */
  kind: string;
  /** The compiler's words. A warning has none, since its own may name lines and variables. */
  words: string;
  path: string;
  line: number;
}

export interface Analysed {
  mistakes: readonly Mistake[];
  sources: Sources;
}

/** The mistakes of the head that the base had too. Each of the base's accounts for one at most. */
export function inheritedMistakes(head: Analysed, base: Analysed, change: Change): Set<Mistake> {
  const comesFrom = (now: Occurrence, then: Occurrence): boolean => {
    const { first, last } = change.diff(now.path)?.origin(now.line) ?? { first: now.line, last: now.line };
    return change.basePath(now.path) === then.path && first <= then.line && then.line <= last;
  };
  const isMoved = (now: Occurrence, then: Occurrence): boolean =>
    path.dirname(change.basePath(now.path) ?? now.path) === path.dirname(then.path) &&
    now.declaration === then.declaration;
  // The surest evidence first, so that of two like mistakes the one that was added is left over.
  const likenesses: ((now: Occurrence, then: Occurrence) => boolean)[] = [
    (now, then) => now.code === then.code && comesFrom(now, then),
    (now, then) => now.code === then.code && now.words === then.words && isMoved(now, then),
    (now, then) => now.words === then.words && now.declaration === then.declaration && comesFrom(now, then),
  ];
  const unmatched = new Set(occurrencesOf(head));
  const spare = new Set(occurrencesOf(base));
  for (const isLike of likenesses) {
    for (const now of unmatched) {
      const then = [...spare].find((candidate) => candidate.kind === now.kind && isLike(now, candidate));
      if (then && spare.delete(then)) unmatched.delete(now);
    }
  }
  const caused = new Set([...unmatched].map(({ mistake }) => mistake));
  return new Set(head.mistakes.filter((mistake) => !caused.has(mistake)));
}

/** Every place that has a part in a mistake. */
export function linksOf(mistake: Mistake): Span[] {
  const { at, related = [] } = wordingOf(mistake);
  return [at, ...mistake.errors.map((error) => error.at), ...related.map((note) => note.at)];
}

function occurrencesOf({ mistakes, sources }: Analysed): Occurrence[] {
  return mistakes.flatMap((mistake) => {
    const parts =
      mistake.errors.length > 0 ? mistake.errors : [{ code: mistake.rule.name, at: mistake.wording.at, message: "" }];
    return parts.map(({ code, at, message }) => ({
      ...signatureOf(at, sources),
      mistake,
      kind: code,
      words: message,
      path: at.path,
      line: sources.file(at.path)?.position(at.start).line ?? 0,
    }));
  });
}
