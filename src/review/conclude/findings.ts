import { createHash } from "node:crypto";
import path from "node:path/posix";
import type { Note } from "../../fix/diagnosis.ts";
import type { Position } from "../../syntax/source-text.ts";
import { inReportOrder, wordingOf, type Mistake } from "../diagnose/mistake.ts";
import type { Finding, RelatedPlace } from "../../report/report.ts";
import { signatureOf } from "../blame/signature.ts";
import type { Sources } from "../load/sources.ts";

/** Words mistakes as findings. Fingerprints are unique among all that one writer has made. */
export class FindingWriter {
  private readonly uses = new Map<string, number>();

  constructor(private readonly sources: Sources) {}

  write(mistakes: readonly Mistake[]): Finding[] {
    return inReportOrder(mistakes).map((mistake) => {
      const { rule, view, fixes } = mistake;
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
        fixes: fixes.map(({ title, safety, consequence, edits }) => ({ title, safety, consequence, edits })),
        fingerprint: this.fingerprint(mistake),
        target: view.label,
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

  private fingerprint({ rule, wording }: Mistake): string {
    const { declaration, code } = signatureOf(wording.at, this.sources);
    const name = [rule.name, path.dirname(wording.at.path), declaration, code].join("\0");
    const earlier = this.uses.get(name) ?? 0;
    this.uses.set(name, earlier + 1);
    return createHash("sha256").update(`${name}\0${earlier}`).digest("hex").slice(0, 16);
  }

  private position(file: string, offset: number): Position {
    return this.sources.file(file)?.position(offset) ?? { line: 1, column: 1 };
  }
}
