import { createHash } from "node:crypto";
import path from "node:path/posix";
import type { Fix, Note } from "../../fix/diagnosis.ts";
import { isSafe, type Judged } from "../../gate/gate.ts";
import { compileError } from "../../rules/mismatch/compile-error.ts";
import type { Span } from "../../syntax/span.ts";
import type { Position } from "../../syntax/source-text.ts";
import { inReportOrder, isError, wordingOf, type Fault, type Mistake } from "../diagnose/mistake.ts";
import type { Finding, RelatedPlace } from "../../report/report.ts";
import { signatureOf } from "../blame/signature.ts";
import type { Sources } from "../load/sources.ts";

/** Words mistakes as findings. Fingerprints are unique among all that one writer has made. */
export class FindingWriter {
  private readonly uses = new Map<string, number>();

  constructor(private readonly sources: Sources) {}

  write(mistakes: readonly Mistake[]): Finding[] {
    const former = this.formerFingerprints(mistakes);
    return inReportOrder(mistakes).map((mistake) => {
      const { rule, view, fixes, changed, errors } = mistake;
      const { at, message, explanation } = wordingOf(mistake);
      const end = this.position(at.path, at.end);
      return {
        rule: rule.name,
        family: rule.family,
        severity: rule.severity,
        path: at.path,
        ...this.position(at.path, at.start),
        endLine: end.line,
        endColumn: end.column,
        message,
        explanation,
        related: this.related(mistake),
        fixes: fixes.map(reported),
        fingerprint: this.fingerprint(mistake),
        formerFingerprints:
          isError(mistake) && rule !== compileError ? errors.flatMap((error) => former.get(error) ?? []) : undefined,
        target: view.label,
        change: changed && { name: changed.name, was: changed.was, now: changed.now, deprecation: changed.deprecation },
        cause: mistake.cause,
      };
    });
  }

  /** The rule's notes, and the other errors that were folded into this one. Only the repository's places can be linked. */
  private related(mistake: Mistake): RelatedPlace[] {
    const { at, related = [] } = wordingOf(mistake);
    const place = (note: Note): RelatedPlace => ({
      path: note.at.path,
      line: this.position(note.at.path, note.at.start).line,
      message: note.message,
    });
    const places = related.filter((note) => this.sources.file(note.at.path)).map(place);
    for (const error of mistake.errors) {
      const other = place({ at: error.at, message: "This does not compile for the same reason" });
      const isListed = [place({ at, message: "" }), ...places].some(
        ({ path, line }) => path === other.path && line === other.line,
      );
      if (!isListed) places.push(other);
    }
    return places;
  }

  /** That of a changed declaration's uses lasts while some of them are put right. */
  private fingerprint({ rule, wording, changed }: Mistake): string {
    return hashOf(changed ? `${rule.family}\0${changed.key}` : this.nameOf(rule.name, wording.at), this.uses);
  }

  private formerFingerprints(mistakes: readonly Mistake[]): Map<Fault, string> {
    const errors = mistakes
      .flatMap((mistake) => mistake.errors)
      .sort((a, b) => Number(a.at.path > b.at.path) - Number(a.at.path < b.at.path) || a.at.start - b.at.start);
    const uses = new Map<string, number>();
    return new Map(errors.map((error) => [error, hashOf(this.nameOf(compileError.name, error.at), uses)]));
  }

  private nameOf(rule: string, at: Span): string {
    const { declaration, code } = signatureOf(at, this.sources);
    return [rule, path.dirname(at.path), declaration, code].join("\0");
  }

  private position(file: string, offset: number): Position {
    return this.sources.file(file)?.position(offset) ?? { line: 1, column: 1 };
  }
}

function reported(fix: Judged): Fix {
  const { title, consequence, edits } = fix;
  return { title, safety: isSafe(fix) ? "safe" : "check", consequence, edits };
}

/** `uses` counts the earlier ones of each name, which tells like findings apart. */
function hashOf(name: string, uses: Map<string, number>): string {
  const earlier = uses.get(name) ?? 0;
  uses.set(name, earlier + 1);
  return createHash("sha256").update(`${name}\0${earlier}`).digest("hex").slice(0, 16);
}
