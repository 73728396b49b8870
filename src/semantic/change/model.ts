import path from "node:path/posix";
import { declaresAlike } from "../../checker/checks.ts";
import { listingOf, packageFiles, siblingsDeclaring } from "../../checker/declarations.ts";
import type { Program } from "../../checker/program.ts";
import type { SourceFile } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";
import type { Change } from "./change.ts";
import { Index, type Declaration } from "./declaration.ts";
import { Matcher } from "./matcher.ts";
import { movedPath, moveOf, providerOf, stemOf, type ModuleLine } from "./modules.ts";

/** The repository in one state, on one target. */
export interface Version {
  program(): Promise<Program>;
  file(path: string): SourceFile | undefined;
  modules: ModuleLine[];
}

export interface Setting {
  change: Change;
  base: Version;
  head: Version;
  /** The path of the module's `go.mod`. */
  goMod: string;
  /** The import paths of the repository's packages that have a changed file. */
  changedPackages: string[];
  /** Where a place of `head` is in the files as they were reviewed. */
  reviewed: (at: Span) => Span;
  /** Whether a fix has written any of this span. */
  isRepaired: (at: Span) => boolean;
  /** What each file declares. Versions that share a file share its entry. */
  listed: Map<SourceFile | string, Promise<Declaration[]>>;
}

/** The base beside the head: what each declared, and what became of it. Nothing is read until it is asked for. */
export class ChangeModel {
  private readonly matchers = new Map<string, Promise<Matcher>>();

  constructor(readonly setting: Setting) {}

  /** The matcher for a package, by its old or new path. Nothing for one that the change cannot have touched. */
  async matcherFor(importPath: string): Promise<Matcher | undefined> {
    const { changedPackages } = this.setting;
    const old = this.pathBefore(importPath);
    if (this.requirementOf(old)) return this.matcherOf([old]);
    const isOwn = changedPackages.includes(this.pathNow(old));
    return isOwn ? this.matcherOf(changedPackages.map((own) => this.pathBefore(own))) : undefined;
  }

  /** The matcher for a dependency's package together with those of its module to which a name may have moved. */
  async widerMatcherFor(old: Declaration): Promise<Matcher | undefined> {
    const { base, head } = this.setting;
    const required = this.requirementOf(old.package);
    if (!required || old.owner !== "") return undefined;
    const hasFiles = (await packageFiles(await head.program(), this.pathNow(old.package))).length > 0;
    const from = hasFiles ? this.pathNow(old.package) : required.path;
    const siblings = await siblingsDeclaring(await head.program(), from, old.name);
    const oldModule = providerOf(old.package, base.modules)?.path ?? "";
    const others = siblings.map((sibling) => oldModule + sibling.slice(required.path.length));
    return others.length > 0 ? this.matcherOf([old.package, ...others]) : undefined;
  }

  /** A cheap test of whether a file of the head's package may declare other things than it did. */
  async mayHaveChanged(importPath: string, file: string): Promise<boolean> {
    const { base, head } = this.setting;
    if (this.requirementOf(importPath) !== undefined) return true;
    return (
      !path.isAbsolute(file) && base.file(file) !== head.file(file) && !(await declaresAlike(await head.program()))
    );
  }

  /** The changed line of the head's `go.mod` that gives an old package another version. */
  requirementOf(importPath: string): ModuleLine | undefined {
    const { base, head } = this.setting;
    const required = providerOf(this.pathNow(importPath), head.modules);
    if (required?.verb !== "require") return undefined;
    const about = (lines: ModuleLine[]): ModuleLine[] => lines.filter((line) => line.path === required.path);
    const [was, now] = [about(base.modules), about(head.modules)];
    const changed = now.find(({ version }) => !was.some((line) => line.version === version));
    return changed ?? (was.length === now.length ? undefined : required);
  }

  pathNow(importPath: string): string {
    const move = moveOf(importPath, this.setting.base.modules, this.setting.head.modules);
    return move ? movedPath(importPath, move) : importPath;
  }

  pathBefore(importPath: string): string {
    const { base, head } = this.setting;
    const now = providerOf(importPath, head.modules);
    const moves = base.modules.flatMap((line) => moveOf(line.path, base.modules, head.modules) ?? []);
    const from = moves.find(({ to }) => to.path === now?.path)?.from;
    if (now && from) return from + importPath.slice(now.path.length);
    // The old major version may stay for another dependency's sake.
    const isNew = now && !base.modules.some((line) => line.path === now.path);
    const older = isNew ? base.modules.findLast((line) => stemOf(line.path) === stemOf(now.path)) : undefined;
    return now && older ? older.path + importPath.slice(now.path.length) : importPath;
  }

  declaredBefore(importPath: string): Promise<Declaration[]> {
    return this.declaredIn(this.setting.base, importPath);
  }

  declaredNow(importPath: string): Promise<Declaration[]> {
    return this.declaredIn(this.setting.head, importPath);
  }

  private matcherOf(oldPaths: string[]): Promise<Matcher> {
    const key = oldPaths.join();
    const build = async (): Promise<Matcher> => {
      const { base, head } = this.setting;
      const list = async (version: Version, paths: string[]): Promise<Index> =>
        new Index((await Promise.all([...new Set(paths)].map((one) => this.declaredIn(version, one)))).flat());
      const newPaths = new Map(oldPaths.map((old) => [old, this.pathNow(old)]));
      const [was, now] = await Promise.all([list(base, oldPaths), list(head, [...newPaths.values()])]);
      return new Matcher(was, now, (old) => newPaths.get(old) ?? old);
    };
    const matcher = this.matchers.get(key) ?? build();
    this.matchers.set(key, matcher);
    return matcher;
  }

  private async declaredIn(version: Version, importPath: string): Promise<Declaration[]> {
    const { listed } = this.setting;
    const program = await version.program();
    const ofFile = (name: string): Promise<Declaration[]> => {
      const key = (path.isAbsolute(name) ? undefined : version.file(name)) ?? name;
      const list = async (): Promise<Declaration[]> => {
        const listing = await listingOf(program, name);
        return listing.declarations.map((declaration) => ({ ...declaration, package: importPath, listing }));
      };
      const known = listed.get(key) ?? list();
      listed.set(key, known);
      return known.then((all) =>
        all[0]?.package === importPath ? all : all.map((one) => ({ ...one, package: importPath })),
      );
    };
    return (await Promise.all((await packageFiles(program, importPath)).map(ofFile))).flat();
  }
}
