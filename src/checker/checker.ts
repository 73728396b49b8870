import * as z from "zod";
import type { Runner } from "../runner/runner.ts";
import type { DeclarationName } from "./checks.ts";
import { Connection } from "./connection.ts";
import { ModuleOverlays } from "./module-overlays.ts";
import { Program } from "./program.ts";
import { list } from "./schemas.ts";

const strings = list(z.string());

const goModule = z.object({
  dir: z.string(),
  path: z.string(),
  work: z.string().optional(),
  leftOutOfWork: z.boolean(),
  escapes: strings,
});

const directory = z.object({
  dir: z.string(),
  module: z.string().optional(),
  importPath: z.string(),
  imports: strings,
  testImports: strings,
  embeds: strings,
});

const workspace = z.object({ modules: list(goModule), directories: list(directory), escapes: strings });
const target = z.object({ goos: z.string(), goarch: z.string(), cgo: z.boolean(), tags: strings, dirs: strings });
const coverage = z.object({ host: target, extra: list(target), covered: z.int(), uncovered: strings });
const chosen = z.object({ targets: list(target), compiled: strings });
const loaded = z.object({ program: z.int(), refusal: z.string().optional() });

// The fields of these are explained where the checker declares them, in go/workspace/.
export type GoModule = z.infer<typeof goModule>;
export type Directory = z.infer<typeof directory>;
export type Workspace = z.infer<typeof workspace>;
export type Target = z.infer<typeof target>;
export type Coverage = z.infer<typeof coverage>;

export interface LoadRequest {
  module: string;
  /** The directories to list, and those of them whose errors count. */
  dirs: string[];
  review: string[];
  env: Record<string, string>;
  tags: string[];
  runCgo: boolean;
  /** Files that differ from the disk. One without content is removed. */
  overlay: ReadonlyMap<string, Buffer | undefined>;
  /** Without it, whole packages are reviewed. */
  scope?: DeclarationScope;
  /** Has each package under review checked in one piece for its errors, whatever the scope. */
  checksWhole?: boolean;
}

/** Limits a review to the declarations that a change can affect. go/load/affected.go explains the fields. */
export interface DeclarationScope {
  other: ReadonlyMap<string, Buffer | undefined>;
  dirs: string[];
  modules: string[];
  reach: string[];
  roots?: DeclarationName[];
}

/** The go command would not list a module. The message is its own. */
export class Refusal extends Error {}

/** The running checker of one review. */
export class Checker {
  private constructor(
    private readonly connection: Connection,
    readonly workspace: Workspace,
    readonly modules: ModuleOverlays,
  ) {}

  static async open(runner: Runner): Promise<Checker> {
    const connection = new Connection(await runner.startChecker());
    const { root, scratch, confined } = runner;
    const found = workspace.parse(await connection.request("open", { root, scratch, confined }));
    return new Checker(connection, found, new ModuleOverlays(runner));
  }

  /** Why the checker has stopped answering, if it has. */
  get failure(): Error | undefined {
    return this.connection.failure;
  }

  /** The targets that compile the files of these directories. */
  async cover(dirs: string[], tags: string[]): Promise<Coverage> {
    return coverage.parse(await this.connection.request("cover", { dirs, tags }));
  }

  /** The candidates, each with only the directories that compile differently there than on the targets before it. */
  async distinguish(choice: {
    known: Target[];
    candidates: Target[];
    changed?: string[];
  }): Promise<z.infer<typeof chosen>> {
    return chosen.parse(await this.connection.request("distinguish", { choice }));
  }

  /**
   * Packages that are the same as in `like`, a program of the same target, are not checked again.
   * Given the same revision on the `host`, only what can differ from it is reviewed.
   */
  load(request: LoadRequest, related: { like?: Program; host?: Program } = {}): Promise<Program> {
    const module = this.workspace.modules.find(({ dir }) => dir === request.module) ?? { dir: request.module };
    return this.modules.load(module, request.overlay, (overlay) => this.loadAsItIs({ ...request, overlay }, related));
  }

  private async loadAsItIs(request: LoadRequest, { like, host }: { like?: Program; host?: Program }): Promise<Program> {
    const { overlay, scope } = request;
    const config = { ...request, overlay: encoded(overlay), scope: scope && { ...scope, other: encoded(scope.other) } };
    const answer = await this.connection.request("load", { config, program: like?.id, host: host?.id });
    const { program, refusal } = loaded.parse(answer);
    if (refusal !== undefined) throw new Refusal(refusal);
    return new Program(this.connection, program);
  }

  async release(program: Program): Promise<void> {
    await this.connection.request("release", { program: program.id });
  }
}

function encoded(files: ReadonlyMap<string, Buffer | undefined>): Record<string, string | null> {
  return Object.fromEntries([...files].map(([path, content]) => [path, content?.toString("base64") ?? null]));
}
