import path from "node:path/posix";
import { Refusal } from "../../checker/checker.ts";
import { check, tryEdits } from "../../checker/checks.ts";
import type { Program } from "../../checker/program.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { editsOverlap, type Edit } from "../../syntax/edits.ts";
import type { Span } from "../../syntax/span.ts";
import { faultKey, isImportError, recommendedEdits, type Mistake } from "./mistake.ts";
import type { Revision } from "../load/revision.ts";
import { planViews, type Planner, type View } from "../scope/views.ts";

/** A candidate that adds no error, with its edits and wording in the files as they were reviewed. */
export interface Verified extends Effect {
  fix: Candidate;
}

/** What edits do in the revision that they were proposed for. */
interface Effect {
  /** The keys of the errors that go. */
  clears: Set<string>;
  /** The keys of the errors that stay, on some target. */
  leaves: Set<string>;
  /** How many errors show in code that could not be checked before. */
  uncovers: number;
}

export interface VerifierRequest extends Pick<RuleContext, "withheld"> {
  original: Revision;
  views: View[];
  planner: Planner;
  /** Tries edits on every target, even where nothing can differ from the host. */
  isExhaustive?: boolean;
}

/** Decides by type-checking, on every target that an edit can affect, whether fixes may be offered. */
export class Verifier {
  /** The views that have an error. */
  readonly erring = new Set<View>();
  private readonly furtherViews = new Map<string, Promise<View[]>>();
  private readonly errorKeys = new WeakMap<Program, Promise<Set<string>>>();

  constructor(private readonly request: VerifierRequest) {}

  /** Verifies a candidate in the revision that it was proposed for, and alone in the original. `at` is its mistake. */
  async alone(candidate: Candidate, revision: Revision, at?: Span): Promise<Verified | undefined> {
    const result = await this.verify(candidate, revision);
    if (typeof result !== "string") return result;
    if (at) this.request.withheld?.(revision.spanBefore(at), candidate.title, result);
    return undefined;
  }

  /** Those that pass alone. */
  async each(candidates: readonly Candidate[], revision: Revision, at: Span): Promise<Verified[]> {
    const verified = await Promise.all(candidates.map((candidate) => this.alone(candidate, revision, at)));
    return verified.filter((fix) => fix !== undefined);
  }

  /** Gives the reason for a candidate that is refused. */
  private async verify(candidate: Candidate, revision: Revision): Promise<Verified | string> {
    const { original } = this.request;
    const edits = revision
      .editsBefore(candidate.edits)
      ?.map(({ path, start, end, text }) => ({ path, start, end, text }));
    if (!edits) return "it edits what another fix writes";
    if (edits.length === 0) return "it changes nothing";
    const [obstacle] = edits.flatMap((edit) => this.obstacleTo(edit) ?? []);
    if (obstacle !== undefined) return obstacle;
    const effect = await this.attempt(candidate.edits, revision, false);
    if (typeof effect === "string") return effect;
    const alone = revision === original ? effect : await this.attempt(edits, original, false);
    return typeof alone === "string"
      ? `without the other fixes, ${alone}`
      : { fix: { ...candidate, edits }, ...effect };
  }

  /** Whether edits add no error when applied together. */
  async together(edits: readonly Edit[]): Promise<boolean> {
    return edits.length === 0 || typeof (await this.attempt(edits, this.request.original, true)) !== "string";
  }

  /** Gives the mistakes without the first fixes that do not compile together with the settled ones and each other. */
  async settle(mistakes: Mistake[], settled: Mistake[] = []): Promise<Mistake[]> {
    if (mistakes.every(({ fixes }) => fixes.length === 0)) return mistakes;
    if (await this.areRepairedTogether([...settled, ...mistakes])) return mistakes;
    if (mistakes.length === 1) {
      for (const { wording, fixes } of mistakes)
        this.request.withheld?.(wording.at, fixes[0]?.title ?? "", "it does not compile together with the other fixes");
      return this.settle(
        mistakes.map((mistake) => ({ ...mistake, fixes: mistake.fixes.slice(1) })),
        settled,
      );
    }
    const half = Math.ceil(mistakes.length / 2);
    const first = await this.settle(mistakes.slice(0, half), settled);
    return [...first, ...(await this.settle(mistakes.slice(half), [...settled, ...first]))];
  }

  /** One fix can give a second cause to an error that another fix clears. That adds no error, but leaves one. */
  private async areRepairedTogether(mistakes: Mistake[]): Promise<boolean> {
    const effect = await this.attempt(recommendedEdits(mistakes), this.request.original, true);
    const claimed = mistakes.filter(({ fixes }) => fixes.length > 0).flatMap(({ errors }) => errors);
    return typeof effect !== "string" && !claimed.some((error) => effect.leaves.has(faultKey(error)));
  }

  private obstacleTo({ path, start, end }: Edit): string | undefined {
    const { sources } = this.request.original;
    const state = sources.whyNotEditable(path);
    if (state !== undefined) return `\`${path}\` ${state}`;
    return 0 <= start && start <= end && end <= (sources.file(path)?.bytes.length ?? -1)
      ? undefined
      : "it reaches past its file";
  }

  /** Gives the reason if the edits add an error. */
  private async attempt(edits: readonly Edit[], revision: Revision, final: boolean): Promise<Effect | string> {
    if (editsOverlap(edits)) return "its edits overlap";
    const results: { cleared: Set<string>; had: Set<string> }[] = [];
    let uncovers = 0;
    const views = await this.viewsAffected(edits, revision);
    const alike = new Set<View>();
    for (const view of views) {
      if (alike.has(view)) continue;
      const program = await revision.program(view).catch((error: unknown) => {
        // A module that cannot be listed is reported as a problem, and has nothing that a fix could break.
        if (!(error instanceof Refusal)) throw error;
      });
      if (!program) continue;
      const further = this.request.isExhaustive
        ? []
        : views.filter((other) => other.host === view && !this.erring.has(other));
      const [{ gone, come, differsOn }, had] = await Promise.all([
        tryEdits(program, edits, final, further),
        this.errorsOf(program),
      ]);
      for (const [index, other] of further.entries()) if (differsOn[index] === false) alike.add(other);
      // An import that did not load hid every error that depends on its package.
      const loads = gone.some(isImportError);
      const added = come.find(
        ({ wasHidden, message }) => !wasHidden && (!loads || message.includes("imported and not used")),
      );
      if (added) return `it does not compile${view.label ? ` for ${view.label}` : ""}: ${added.message}`;
      uncovers += come.length;
      results.push({ cleared: new Set(gone.map(faultKey)), had });
    }
    const leaves = new Set(results.flatMap(({ cleared, had }) => [...had].filter((key) => !cleared.has(key))));
    const clears = new Set(results.flatMap(({ cleared }) => [...cleared]).filter((key) => !leaves.has(key)));
    return { clears, leaves, uncovers };
  }

  private errorsOf(program: Program): Promise<Set<string>> {
    const keys = this.errorKeys.get(program) ?? check(program).then(({ errors }) => new Set(errors.map(faultKey)));
    this.errorKeys.set(program, keys);
    return keys;
  }

  /** An edit inside a function body can break only its own package. Any other can break importers, in scope or not. */
  private async viewsAffected(edits: readonly Edit[], revision: Revision): Promise<View[]> {
    const dirOf = (edit: Edit): string => path.dirname(edit.path);
    const declaring = edits.filter((edit) => !isLocal(edit, revision)).map(dirOf);
    const dirs = new Set([...edits.map(dirOf), ...this.request.planner.graph.importersOf(declaring)]);
    const planned = this.request.views.filter((view) => view.review.some((dir) => dirs.has(dir)));
    for (const view of planned) for (const dir of view.review) dirs.delete(dir);
    if (dirs.size === 0) return planned;
    const key = [...dirs].sort().join("\0");
    const further = this.furtherViews.get(key) ?? planViews([...dirs], this.request.planner).then(({ views }) => views);
    this.furtherViews.set(key, further);
    return [...planned, ...(await further)];
  }
}

function isLocal(edit: Edit, { sources }: Revision): boolean {
  const declarations = sources.file(edit.path)?.root.children ?? [];
  const first = declarations.find(({ type }) => type !== "package_clause" && type !== "import_declaration");
  const body = declarations.find(({ start, end }) => start < edit.start && edit.end < end)?.field("body");
  return edit.end <= (first?.start ?? 0) || (body !== undefined && body.start < edit.start);
}
