import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { commitFiles, writeFiles } from "../../support/scratch.ts";
import { copyGoSource } from "./go-source.ts";
import { keyOf, Surveyor, type Fault, type Place, type Site } from "./survey.ts";

/** A scratch repository whose one commit is a copy of a module, or of Go's own `std` or `cmd`. */
export class Corpus {
  readonly root: string;
  readonly base: string;
  readonly sites: Site[];
  readonly packages: number;
  private readonly surveyor: Surveyor;
  /** The folders that had an error to begin with. */
  private readonly broken: Set<string>;
  private readonly mentions: Set<string>;
  private readonly originals = new Map<string, Buffer>();

  constructor(scratch: string, source: string) {
    this.root = path.join(scratch, "repository");
    const isGo = source === "std" || source === "cmd";
    this.surveyor = new Surveyor(scratch, this.root, isGo ? this.root : copyModule(source, this.root));
    const spared = isGo ? copyGoSource(source, this.root, this.surveyor) : new Set<string>();
    this.base = commitFiles(this.root, {});
    const { packages, errors, sites, mentions } = this.surveyor.everything();
    this.broken = new Set(errors.map((error) => path.dirname(error.path)));
    const excluded = new Set([...spared, ...this.broken]);
    this.sites = sites.filter((site) => !excluded.has(path.dirname(site.path)));
    this.packages = packages - excluded.size;
    this.mentions = new Set(mentions.map(([from, to]) => `${keyOf(from)} ${keyOf(to)}`));
  }

  read(file: string): Buffer {
    return fs.readFileSync(path.join(this.root, file));
  }

  original(file: string): Buffer {
    if (!this.originals.has(file)) this.originals.set(file, this.read(file));
    return this.originals.get(file)!;
  }

  /** Makes the working tree the base with these files in place of its own. */
  lay(files: Record<string, string | Buffer>) {
    for (const file of Object.keys(files)) this.original(file);
    writeFiles(this.root, { ...Object.fromEntries(this.originals), ...files });
  }

  /** The working tree's errors in the packages that hold these files, or in all. */
  errors(files?: string[]): Fault[] {
    return this.surveyor.errors(files).filter((error) => !this.broken.has(path.dirname(error.path)));
  }

  /** Whether either of two functions names the other. */
  areNeighbours(a: Place, b: Place): boolean {
    return this.mentions.has(`${keyOf(a)} ${keyOf(b)}`) || this.mentions.has(`${keyOf(b)} ${keyOf(a)}`);
  }
}

/** Copies the module with the repository around it, which a `replace` may lead into. Gives the module's new folder. */
function copyModule(source: string, root: string): string {
  if (!fs.existsSync(path.join(source, "go.mod")))
    throw new Error(`${source} is not std, cmd or a folder with a go.mod`);
  const module = fs.realpathSync(source);
  const git = spawnSync("git", ["rev-parse", "--show-toplevel"], { cwd: module, encoding: "utf8" });
  const top = git.status === 0 ? git.stdout.trim() : module;
  // A file that git ignored would not count as changed.
  const filter = (file: string) => ![".git", ".gitignore", "node_modules"].includes(path.basename(file));
  fs.cpSync(top, root, { recursive: true, verbatimSymlinks: true, filter });
  return path.join(root, path.relative(top, module));
}
