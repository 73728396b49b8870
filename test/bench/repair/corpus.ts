import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "../../support/scratch.ts";

export interface Place {
  path: string;
  /** The index of the top-level declaration, not counting imports. */
  declaration: number;
  line: number;
}

export interface Site extends Place {
  kind: string;
  outer: [number, number];
  inner: [number, number];
  before: string;
  after: string;
}

export interface Survey {
  errors: (Place & { message: string })[];
  sites: Site[];
}

const MODULE = "example.com/std";
// The compiler knows these by their import paths, and so do the rules.
const NOT_COPIED = /^(unsafe|time|runtime(\/.*)?|internal\/runtime\/.*)$/;

export function run(command: string, args: string[], cwd: string): string {
  return execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    env: { ...process.env, CGO_ENABLED: "0" },
  });
}

/** The standard library as an ordinary module in a scratch folder. Its public imports still name the real packages. */
export class Corpus {
  readonly root: string;
  readonly sites: Site[];
  private readonly surveyor: string;
  private readonly imports = new Map<string, string[]>();
  private readonly originals = new Map<string, Buffer>();

  constructor(scratch: string) {
    this.root = path.join(scratch, "std");
    this.surveyor = path.join(scratch, "survey");
    run("go", ["build", "-buildvcs=false", "-o", this.surveyor, "."], path.join(import.meta.dirname, "survey"));
    writeFiles(this.root, { "go.mod": `module ${MODULE}\n\ngo 1.26\n` });
    const listing = run("go", ["list", "-json=ImportPath,Dir,GoFiles,EmbedFiles,Imports", "std"], this.root);
    for (const listed of JSON.parse(`[${listing.replace(/^}\n{/gm, "},{")}]`)) this.copy(listed);
    this.remove([]);
    const { errors, sites } = this.survey([...this.imports.keys()]);
    this.remove(errors.map((error) => path.dirname(error.path)));
    this.sites = sites.filter((site) => this.imports.has(path.dirname(site.path)));
  }

  get packages(): number {
    return this.imports.size;
  }

  original(file: string): Buffer {
    return this.originals.get(file)!;
  }

  survey(dirs: string[]): Survey {
    return JSON.parse(run(this.surveyor, [...new Set(dirs)], this.root));
  }

  private copy(listed: {
    ImportPath: string;
    Dir: string;
    GoFiles?: string[];
    EmbedFiles?: string[];
    Imports?: string[];
  }) {
    const { ImportPath, Dir, GoFiles = [], EmbedFiles = [], Imports = [] } = listed;
    if (NOT_COPIED.test(ImportPath) || GoFiles.length === 0) return;
    const dir = ImportPath.replace(/^vendor\//, "");
    const hidden = Imports.filter((name) => /(^|\/)(internal|vendor)(\/|$)/.test(name)).map((name) =>
      name.replace(/^vendor\//, ""),
    );
    this.imports.set(dir, hidden);
    for (const name of [...GoFiles, ...EmbedFiles]) {
      const source = fs.readFileSync(path.join(Dir, name), "latin1");
      const moved = source.replace(
        /^((?:import |\t)(?:\S+ )?")([^"\n]+)(?="(?: *\/\/.*)?$)/gm,
        (line, start, imported) => (hidden.includes(imported) ? `${start}${MODULE}/${imported}` : line),
      );
      this.originals.set(`${dir}/${name}`, Buffer.from(moved, "latin1"));
      writeFiles(this.root, { [`${dir}/${name}`]: this.original(`${dir}/${name}`) });
    }
  }

  /** Removes packages that do not compile outside the library, and those that need a package that is not there. */
  private remove(dirs: string[]) {
    for (const dir of dirs) this.imports.delete(dir);
    const gone = [...this.originals.keys()].filter((file) => dirs.includes(path.dirname(file)));
    writeFiles(this.root, Object.fromEntries(gone.map((file) => [file, null])));
    const stranded = [...this.imports].filter(([, needed]) => needed.some((name) => !this.imports.has(name)));
    if (stranded.length > 0) this.remove(stranded.map(([dir]) => dir));
  }
}
