// Go refuses a module whose go.mod needs an update, or does not agree with vendor/modules.txt. This gives it module
// files that it accepts, as an overlay, so that the code can be analysed all the same.
import { existsSync } from "node:fs";
import { join } from "node:path";
import path from "node:path/posix";
import * as z from "zod";
import { isModuleFile } from "../runner/module-files.ts";
import type { Runner, Tidied } from "../runner/runner.ts";
import type { Program } from "./program.ts";

type Overlay = ReadonlyMap<string, Buffer | undefined>;

interface Module {
  dir: string;
  /** The go.work file that uses it. */
  work?: string;
}

const UNTIDY = /updates to go\.(mod|sum) needed|missing go\.sum entry/;

export class ModuleOverlays {
  private readonly tidyings = new Map<string, Promise<Tidied | undefined>>();
  /** For each module, what its first program of the files on disk needed. That is the host's. */
  private readonly onDisk = new Map<string, Tidied | undefined>();
  private readonly tidiedPrograms = new WeakSet<Program>();

  constructor(private readonly runner: Runner) {}

  /** Loads a revision of a module as it is, or else with tidy module files. A tidy module costs nothing more. */
  async load(module: Module, revision: Overlay, load: (overlay: Overlay) => Promise<Program>): Promise<Program> {
    const overlay = this.forVendoring(module, revision);
    const asItIs = load(overlay);
    const isUntidy = await asItIs.then(
      (program) => program.ask("lacksChecksums", {}, z.boolean()),
      (error: unknown) => UNTIDY.test(String(error)),
    );
    // In a workspace, Go asks for no module to be tidy by itself.
    const tidied = isUntidy && !module.work ? await this.tidy(module, overlay) : undefined;
    const program = await (tidied ? load(withTidied(module, overlay, tidied)) : asItIs);
    if (tidied) this.tidiedPrograms.add(program);
    if (revision.size === 0 && !this.onDisk.has(module.dir)) this.onDisk.set(module.dir, tidied);
    return program;
  }

  /** The overlay with which `go build` accepts a revision of a module that has been loaded. */
  forBuild(module: Module, revision: Overlay): Overlay {
    const overlay = this.forVendoring(module, revision);
    const tidied = this.tidiedOnDisk(module);
    return tidied ? withTidied(module, overlay, tidied) : overlay;
  }

  /** The files that took the place of those on disk, if Go refused these. */
  tidiedOnDisk({ dir }: Module): Tidied | undefined {
    return this.onDisk.get(dir);
  }

  wasTidied(program: Program): boolean {
    return this.tidiedPrograms.has(program);
  }

  private tidy({ dir }: Module, overlay: Overlay): Promise<Tidied | undefined> {
    const key = JSON.stringify([dir, [...overlay].filter(([name]) => isModuleFile(name))]);
    const tidying = this.tidyings.get(key) ?? this.runner.tidyModule({ dir, overlay }).then(unlessItReverts);
    this.tidyings.set(key, tidying);
    return tidying;
  }

  /**
   * Go reads vendor/modules.txt from the disk alone. So a revision with another list of vendored modules keeps the module
   * files that are on disk. Its vendored sources still hold, unless only one of the two vendors at all.
   */
  private forVendoring(module: Module, overlay: Overlay): Overlay {
    const vendor = path.join(module.work ? path.dirname(module.work) : module.dir, "vendor");
    const list = path.join(vendor, "modules.txt");
    if (!overlay.has(list)) return overlay;
    const isVendoredOnDisk = existsSync(join(this.runner.root, list));
    const keepsSources = isVendoredOnDisk && overlay.get(list) !== undefined;
    const holds = (name: string): boolean =>
      name.startsWith(`${vendor}/`) ? keepsSources && name !== list : !(isVendoredOnDisk && isModuleFile(name));
    return new Map([...overlay].filter(([name]) => holds(name)));
  }
}

function withTidied({ dir }: Module, overlay: Overlay, { goMod, goSum }: Tidied): Overlay {
  return new Map([...overlay, [path.join(dir, "go.mod"), goMod], [path.join(dir, "go.sum"), goSum]]);
}

/** Where go.mod has moved to another module and the imports have not, tidying would only take the move back. */
function unlessItReverts(tidied: Tidied | undefined): Tidied | undefined {
  return tidied?.tradesRequirements ? undefined : tidied;
}
