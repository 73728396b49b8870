import { execFileSync } from "node:child_process";
import path from "node:path";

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

export interface Fault extends Place {
  offset: number;
  message: string;
}

export interface Survey {
  packages: number;
  errors: Fault[];
  sites: Site[];
  /** A place that names a function, and that function. */
  mentions: [Place, Place][];
}

export function keyOf({ path, declaration }: Pick<Place, "path" | "declaration">): string {
  return `${path}#${declaration}`;
}

export function run(command: string, args: string[], cwd: string): string {
  return execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    env: { ...process.env, CGO_ENABLED: "0" },
  });
}

/** Runs the type checker in `survey/` on the module at `moduleDir`. Paths are relative to `root`. */
export class Surveyor {
  private readonly binary: string;

  constructor(
    scratch: string,
    private readonly root: string,
    private readonly moduleDir: string,
  ) {
    this.binary = path.join(scratch, "survey");
    run("go", ["build", "-buildvcs=false", "-o", this.binary, "."], path.join(import.meta.dirname, "survey"));
  }

  everything(): Survey {
    return this.ask(["-sites", "./..."]);
  }

  /** The errors in the packages that hold these files, or in all. */
  errors(files?: string[]): Fault[] {
    if (files?.length === 0) return [];
    const dirs = files?.map((file) => path.join(this.root, path.dirname(file))) ?? ["./..."];
    return this.ask([...new Set(dirs)]).errors;
  }

  private ask(args: string[]): Survey {
    return JSON.parse(run(this.binary, ["-root", this.root, ...args], this.moduleDir));
  }
}
