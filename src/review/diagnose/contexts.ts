import path from "node:path/posix";
import { Refusal } from "../../checker/checker.ts";
import type { Program } from "../../checker/program.ts";
import type { Change } from "../../semantic/change/change.ts";
import { ChangeModel, type Setting } from "../../semantic/change/model.ts";
import { moduleLines } from "../../semantic/change/modules.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { spanOf, type Span } from "../../syntax/span.ts";
import type { Revision } from "../load/revision.ts";
import { editedInVendor } from "../load/vendored.ts";
import type { ImportGraph } from "../scope/import-graph.ts";
import type { View } from "../scope/views.ts";

const MODULE_FILE = /(^|\/)(go\.(mod|sum|work|work\.sum)|vendor\/modules\.txt)$/;

export interface Comparison {
  change: Change;
  /** Fetches the modules that the base requires, once however often it is called. */
  download: () => Promise<unknown>;
}

export interface ContextRequest {
  original: Revision;
  planner: { graph: ImportGraph };
  isChanged: (span: Span) => boolean;
  /** Lets rules ask what the base declared. */
  comparison?: Comparison;
  /** Is told why a fix is not offered, with a place in the reviewed files. */
  withheld?: RuleContext["withheld"];
}

/** Makes what rules see of the reviewed files, or of those files after fixes. The base is loaded when a rule asks for it. */
export class Contexts {
  private readonly listed: Setting["listed"] = new Map();
  private readonly basePrograms = new Map<View, Promise<Program>>();
  private base?: Revision;
  /** The base with the head's module files. */
  private baseSources?: Revision;

  constructor(private readonly request: ContextRequest) {}

  /** Each of `revisions` was made by editing the one before it, and the first is the original or was made from it. */
  async of(view: View, ...revisions: Revision[]): Promise<RuleContext> {
    const { original, isChanged, withheld } = this.request;
    const revision = revisions.at(-1) ?? original;
    const reviewed = (span: Span): Span => revisions.reduceRight((at, step) => step.spanBefore(at), spanOf(span));
    const isRepaired = (span: Span): boolean =>
      revisions.reduceRight<Span | undefined>(
        (at, step) => at && step.editsBefore([{ ...spanOf(at), text: "" }])?.[0],
        span,
      ) === undefined;
    const program = await revision.program(view);
    const goMod = path.join(view.module.dir, "go.mod");
    return {
      program,
      goMod,
      file: (name) => revision.sources.file(name),
      isEditable: (name) => original.sources.isEditable(name),
      isChanged: (span) => isChanged(reviewed(span)),
      withheld: withheld && ((at, title, reason) => withheld(reviewed(at), title, reason)),
      change: this.modelOf(view, revision, { goMod, reviewed, isRepaired }),
    };
  }

  async release(view: View): Promise<void> {
    this.basePrograms.delete(view);
    await Promise.all([this.base, this.baseSources].map(async (base) => base?.release(view)));
  }

  private modelOf(
    view: View,
    head: Revision,
    places: Pick<Setting, "goMod" | "reviewed" | "isRepaired">,
  ): ChangeModel | undefined {
    const { original, planner, comparison } = this.request;
    if (!comparison) return undefined;
    const { change } = comparison;
    const base = (this.base ??= original.withFiles(change.baseOverlay));
    const version = (revision: Revision, program: () => Promise<Program>): Setting["base"] => ({
      program,
      file: (name) => revision.sources.file(name),
      modules: moduleLines(revision.sources.file(places.goMod)),
    });
    const files = [...change.baseOverlay.keys(), ...head.sources.overlay.keys()].filter(
      (name) => name.endsWith(".go") && !/(^|\/)vendor\//.test(name),
    );
    const packages = files.flatMap((name) => {
      const importPath = planner.graph.importPath(path.dirname(name));
      return name.endsWith("_test.go") ? [importPath, `${importPath}_test`] : [importPath];
    });
    const was = version(base, () => this.baseProgram(view, base, comparison));
    const now = version(head, () => head.program(view));
    return new ChangeModel({
      ...places,
      change,
      base: was,
      head: now,
      changedPackages: [...new Set([...packages, ...editedInVendor(change, was.modules, now.modules)])].sort(),
      listed: this.listed,
    });
  }

  private baseProgram(view: View, base: Revision, { change, download }: Comparison): Promise<Program> {
    const load = async (): Promise<Program> => {
      await download();
      return base.program(view).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        // The base's `go.mod` may be broken. Its sources can still load under the head's module files.
        const sources = new Map([...change.baseOverlay].filter(([name]) => !MODULE_FILE.test(name)));
        return (this.baseSources ??= this.request.original.withFiles(sources)).program(view);
      });
    };
    const program = this.basePrograms.get(view) ?? load();
    this.basePrograms.set(view, program);
    return program;
  }
}
