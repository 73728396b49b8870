// The client of the Go program in `oracle/`, which checks whole packages and shares no code with the checker.
import { execFileSync, spawn } from "node:child_process";
import path from "node:path";
import readline from "node:readline";
import { PACKAGE_ROOT } from "../../../src/package-root.ts";

/** The host, if it has no property. */
export interface Target {
  platform?: string;
  tags?: string;
  noCgo?: boolean;
}

export interface Place {
  path: string;
  line: number;
}

export interface CompileError {
  message: string;
  /** Its own position first. A report may name any of them, such as either of two declarations of a name. */
  places: (Place & { offset: number })[];
  /** Names the top-level declaration around it. */
  declaration: string;
  target: Target;
}

/** A package that must be checked on one of these targets, for a file that the host leaves out. */
export interface Demand {
  dir: string;
  choices: Target[];
}

/** Texts that stand in for files on disk. `null` removes a file. */
export type Overlay = Record<string, string | null>;

/** Compiles the program into a folder, and gives its path. */
export function buildOracle(folder: string): string {
  const program = path.join(folder, "oracle");
  const cwd = path.join(PACKAGE_ROOT, "test/bench/scope/oracle");
  execFileSync("go", ["build", "-buildvcs=false", "-o", program, "."], { cwd });
  return program;
}

export class Oracle {
  private constructor(readonly ask: <Answer>(request: object) => Promise<Answer>) {}

  /** The files under `root` must stay as they are until `use` ends. It must wait for each answer before it asks again. */
  static async open<Result>(program: string, root: string, use: (oracle: Oracle) => Promise<Result>): Promise<Result> {
    const child = spawn(program, [root], { stdio: ["pipe", "pipe", "inherit"] });
    const ended = new Promise((resolve) => child.on("close", resolve));
    const answers = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const oracle = new Oracle(async (request) => {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`The whole-package check of ${root} stopped`);
      return JSON.parse(value);
    });
    try {
      return await use(oracle);
    } finally {
      child.stdin.end();
      await ended;
    }
  }

  /** The errors of these packages, or of all, with their tests. */
  async errors(overlay: Overlay, target: Target, dirs?: string[]): Promise<CompileError[]> {
    const errors = await this.ask<CompileError[]>({ ask: "errors", overlay, target, dirs });
    return errors.map((error) => ({ ...error, target }));
  }

  demands(overlay: Overlay): Promise<Demand[]> {
    return this.ask({ ask: "targets", overlay });
  }
}
