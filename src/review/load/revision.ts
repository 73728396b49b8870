import type { Checker, DeclarationScope } from "../../checker/checker.ts";
import type { Program } from "../../checker/program.ts";
import { applyEdits, editsByPath, type Edit } from "../../syntax/edits.ts";
import type { Span } from "../../syntax/span.ts";
import { editBefore, spanBefore } from "./offsets.ts";
import type { Sources } from "./sources.ts";
import type { View } from "../scope/views.ts";

export interface Loader {
  checker: Checker;
  allowsCgo: boolean;
  /** Without it, whole packages are reviewed. */
  scope?: DeclarationScope;
  /** Reviews on a further target even what cannot differ from the host. */
  isExhaustive?: boolean;
}

/** The files in one state, with a program for each view, loaded when first needed. */
export class Revision {
  private readonly programs = new Map<View, Promise<Program>>();
  private readonly editsOf: Map<string, Edit[]>;

  constructor(
    private readonly loader: Loader,
    readonly sources: Sources,
    /** The revision that this one shares its unchanged packages with. */
    private readonly like?: Revision,
    /** What was applied to `like` to make this one. */
    edits: readonly Edit[] = [],
  ) {
    this.editsOf = editsByPath(edits);
  }

  withEdits(edits: readonly Edit[]): Revision {
    if (edits.length === 0) return this;
    const files = [...editsByPath(edits)].map(
      ([path, ofFile]) => [path, applyEdits(this.sources.file(path)?.bytes ?? Buffer.of(), ofFile)] as const,
    );
    return new Revision(this.loader, this.sources.with(new Map(files)), this, edits);
  }

  /** The other side of the change. What it reviews is what differs from the disk. */
  withFiles(files: ReadonlyMap<string, Buffer | undefined>): Revision {
    const scope = this.loader.scope && { ...this.loader.scope, other: new Map() };
    return new Revision({ ...this.loader, scope }, this.sources.with(files), this);
  }

  program(view: View): Promise<Program> {
    const program = this.programs.get(view) ?? this.load(view);
    this.programs.set(view, program);
    return program;
  }

  /** Frees the memory of a view. It is loaded again if it is needed again. */
  async release(view: View): Promise<void> {
    const program = await this.programs.get(view)?.catch(() => undefined);
    this.programs.delete(view);
    if (program) await this.loader.checker.release(program);
  }

  /** Where a span was before this revision's edits. */
  spanBefore(at: Span): Span {
    return spanBefore(at, this.editsOf.get(at.path) ?? []);
  }

  /** The same edits, made before this revision's. Nothing if one of them touches text that this revision brought. */
  editsBefore(edits: readonly Edit[]): Edit[] | undefined {
    const mapped = edits.flatMap((edit) => editBefore(edit, this.editsOf.get(edit.path) ?? []) ?? []);
    return mapped.length === edits.length ? mapped : undefined;
  }

  private async load(view: View): Promise<Program> {
    const { checker, allowsCgo, scope: shared, isExhaustive } = this.loader;
    const { module, known: dirs, review, env, tags, wholeDirs = [], roots, checksWhole } = view;
    const runCgo = allowsCgo && view.env.CGO_ENABLED === "1" && !view.label?.includes("/");
    const scope = shared && { ...shared, dirs: [...shared.dirs, ...wholeDirs], roots };
    const request = {
      module: module.dir,
      dirs,
      review,
      env,
      tags,
      runCgo,
      overlay: this.sources.overlay,
      scope,
      checksWhole,
    };
    const host = view.host && !isExhaustive ? await this.program(view.host) : undefined;
    return checker.load(request, { like: await this.like?.loadedLike(view), host });
  }

  private async loadedLike(view: View): Promise<Program | undefined> {
    const alike = [...this.programs].find(([other]) => other.env === view.env);
    return alike ? alike[1].catch(() => undefined) : this.like?.loadedLike(view);
  }
}
