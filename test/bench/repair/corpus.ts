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

interface Listed {
  ImportPath: string;
  Dir: string;
  GoFiles?: string[];
  EmbedFiles?: string[];
  Imports?: string[];
}

const MODULE = "example.com/std";
// The compiler knows these by their import paths, and so do the rules.
const NOT_COPIED = /^(unsafe|time|runtime(\/.*)?|internal\/runtime\/.*)$/;
// The compiler holds a copy of go/types and a great deal of generated code.
const COMPILER = /^cmd\/compile(\/|$)/;
const VENDOR = /^(cmd\/)?vendor\//;

export function run(command: string, args: string[], cwd: string): string {
  return execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    env: { ...process.env, CGO_ENABLED: "0" },
  });
}

/** The standard library, or Go's commands, as an ordinary module in a scratch folder. Public imports still name the real packages. */
export class Corpus {
  readonly root: string;
  readonly sites: Site[];
  readonly packages: number;
  private readonly surveyor: string;
  private readonly imports = new Map<string, string[]>();
  private readonly originals = new Map<string, Buffer>();

  constructor(scratch: string, tree: "std" | "cmd" = "std") {
    this.root = path.join(scratch, "std");
    this.surveyor = path.join(scratch, "survey");
    run("go", ["build", "-buildvcs=false", "-o", this.surveyor, "."], path.join(import.meta.dirname, "survey"));
    writeFiles(this.root, { "go.mod": `module ${MODULE}\n\ngo 1.26\n` });
    const listing = run(
      "go",
      ["list", "-deps", "-pgo=off", "-json=ImportPath,Dir,GoFiles,EmbedFiles,Imports", tree],
      this.root,
    );
    const listed: Listed[] = JSON.parse(`[${listing.replace(/^}\n{/gm, "},{")}]`);
    for (const entry of listed) this.copy(entry);
    // The commands come with the internal packages that they need, and those are not mutated.
    const library = listed.filter(({ ImportPath }) => tree === "cmd" && !ImportPath.startsWith("cmd/"));
    const spared = new Set(library.map(({ ImportPath }) => ImportPath.replace(VENDOR, "")));
    this.remove([]);
    const { errors, sites } = this.survey([...this.imports.keys()]);
    this.remove(errors.map((error) => path.dirname(error.path)));
    const mutable = new Set([...this.imports.keys()].filter((dir) => !spared.has(dir)));
    this.sites = sites.filter((site) => mutable.has(path.dirname(site.path)));
    this.packages = mutable.size;
  }

  original(file: string): Buffer {
    return this.originals.get(file)!;
  }

  survey(dirs: string[]): Survey {
    return JSON.parse(run(this.surveyor, [...new Set(dirs)], this.root));
  }

  private copy({ ImportPath, Dir, GoFiles = [], EmbedFiles = [], Imports = [] }: Listed) {
    if (NOT_COPIED.test(ImportPath) || COMPILER.test(ImportPath) || GoFiles.length === 0) return;
    const dir = ImportPath.replace(VENDOR, "");
    const hidden = Imports.filter((name) => /(^|\/)(internal|vendor)(\/|$)/.test(name)).map((name) =>
      name.replace(VENDOR, ""),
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
