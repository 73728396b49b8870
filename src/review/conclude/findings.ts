import { createHash } from "node:crypto";
import path from "node:path/posix";
import type { Fix, Note } from "../../fix/diagnosis.ts";
import { isSafe, type Judged } from "../../gate/gate.ts";
import { compileError } from "../../rules/mismatch/compile-error.ts";
import type { Change } from "../../semantic/change/change.ts";
import { moduleLines, moveOf } from "../../semantic/change/modules.ts";
import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";
import type { Position } from "../../syntax/source-text.ts";
import { inReportOrder, isError, wordingOf, type Fault, type Mistake } from "../diagnose/mistake.ts";
import type { Cause, Finding, Range, RelatedPlace, Upgrade } from "../../report/report.ts";
import { signatureOf } from "../blame/signature.ts";
import type { Sources } from "../load/sources.ts";

/** Words mistakes as findings. Fingerprints are unique among all that one writer has made. */
export class FindingWriter {
  private readonly uses = new Map<string, number>();

  constructor(
    private readonly sources: Sources,
    private readonly change?: Change,
  ) {}

  write(mistakes: readonly Mistake[]): Finding[] {
    const former = this.formerFingerprints(mistakes);
    return inReportOrder(mistakes).map((mistake) => {
      const { rule, view, fixes, changed, errors } = mistake;
      const { at, message, explanation } = wordingOf(mistake);
      return {
        rule: rule.name,
        family: rule.family,
        severity: rule.severity,
        ...this.range(at),
        message,
        explanation,
        related: this.related(mistake),
        alsoAt: this.otherPlaces(mistake),
        fixes: fixes.map(reported),
        fingerprint: this.fingerprint(mistake),
        formerFingerprints:
          isError(mistake) && rule !== compileError ? errors.flatMap((error) => former.get(error) ?? []) : undefined,
        target: view.label,
        change: changed && { name: changed.name, was: changed.was, now: changed.now, deprecation: changed.deprecation },
        cause: mistake.cause,
        upgrade: mistake.cause && this.change && upgradeAt(mistake.cause, this.change),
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
    for (const failing of placesOfErrors(mistake)) {
      const other = place({ at: failing, message: "This does not compile for the same reason" });
      const isListed = [place({ at, message: "" }), ...places].some(
        ({ path, line }) => path === other.path && line === other.line,
      );
      if (!isListed) places.push(other);
    }
    return places;
  }

  /** Where the mistake shows besides the finding's own place, in the order of the files. */
  private otherPlaces(mistake: Mistake): Range[] | undefined {
    const { changed, repeatedAt = [] } = mistake;
    const own = this.range(wordingOf(mistake).at);
    const isElsewhere = ({ path, line }: Range): boolean => path !== own.path || line < own.line || line > own.endLine;
    const spans = placesOfErrors(mistake).filter((at) => this.sources.file(at.path));
    // A changed declaration's uses may share a line. The first is the finding's own.
    const others = changed
      ? this.oneForEachUse(spans, changed.name)
          .slice(1)
          .map((at) => this.range(at))
      : spans.map((at) => this.range(at)).filter(isElsewhere);
    others.push(...repeatedAt.map((at) => this.range(at)));
    const keyOf = ({ path, line, column }: Range): string => `${path}:${line}:${column}`;
    const places = new Map(others.map((range) => [keyOf(range), range]));
    places.delete(keyOf(own));
    return places.size > 0 ? [...places.values()].sort(byPlace) : undefined;
  }

  /** One call or literal can have an error at each argument, and is still one use of the declaration called `name`. */
  private oneForEachUse(spans: Span[], name: string): Span[] {
    const lastPart = (text = ""): string | undefined => /([\p{L}\p{N}_]+)(?:\[[^[\]]*\])?$/u.exec(text)?.[1];
    const isUse = (node: Node): boolean =>
      ["call_expression", "composite_literal"].includes(node.type) &&
      lastPart((node.field("function") ?? node.field("type"))?.text) === lastPart(name);
    const uses = new Map<string, Span>();
    for (const at of spans) {
      const { start, end } = this.sources.file(at.path)?.nodeAt(at).above(isUse) ?? at;
      const key = `${start} ${end} ${at.path}`;
      if (!uses.has(key)) uses.set(key, at);
    }
    return [...uses.values()];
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

  private range({ path, start, end }: Span): Range {
    const { line: endLine, column: endColumn } = this.position(path, end);
    return { path, ...this.position(path, start), endLine, endColumn };
  }

  private position(file: string, offset: number): Position {
    return this.sources.file(file)?.position(offset) ?? { line: 1, column: 1 };
  }
}

function byPlace(a: Range, b: Range): number {
  return Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column;
}

/** The versions before and after, if the cause is a `require` line whose module the base required too. */
function upgradeAt(cause: Cause, change: Change): Upgrade | undefined {
  const diff = cause.side === "head" && path.basename(cause.path) === "go.mod" ? change.diff(cause.path) : undefined;
  const [before, after] = [moduleLines(diff?.base), moduleLines(diff?.head)];
  const now = after.find(({ verb, line }) => verb === "require" && line === cause.line);
  if (!now) return undefined;
  const required = before.filter(({ verb }) => verb === "require");
  const was =
    required.find((old) => old.path === now.path) ??
    required.find((old) => {
      const move = moveOf(old.path, before, after);
      return move?.kind === "major" && move.to === now;
    });
  return was && was.version !== now.version ? { module: now.path, from: was.version, to: now.version } : undefined;
}

function reported(fix: Judged): Fix {
  const { title, consequence, edits } = fix;
  return { title, safety: isSafe(fix) ? "safe" : "check", consequence, edits };
}

function placesOfErrors({ errors, onOtherTargets = [] }: Mistake): Span[] {
  return [...errors.map(({ at }) => at), ...onOtherTargets];
}

/** `uses` counts the earlier ones of each name, which tells like findings apart. */
function hashOf(name: string, uses: Map<string, number>): string {
  const earlier = uses.get(name) ?? 0;
  uses.set(name, earlier + 1);
  return createHash("sha256").update(`${name}\0${earlier}`).digest("hex").slice(0, 16);
}
