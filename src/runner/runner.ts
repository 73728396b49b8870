import type { Readable, Writable } from "node:stream";

/**
 * Runs Go's tools on one checkout, in a sandbox or not. Paths are the same inside and outside.
 * A missing or old Go and an exceeded limit are thrown as a `Failure`.
 */
export interface Runner {
  /** The checkout's real, absolute path. */
  readonly root: string;
  /** A writable folder that the tools see too. `close` removes it. */
  readonly scratch: string;
  /** Whether the C toolchain may be run on this code. */
  readonly allowsCgo: boolean;
  /** Whether the code is a stranger's, so that symlinks, `replace` and `go.work` entries must stay in the checkout. */
  readonly confined: boolean;

  /** The git submodules in the checkout, nested ones too. Their files are not the repository's own. */
  submodules(): Promise<Submodule[]>;
  /** Starts the checker, compiling it on first use. It runs `go list` itself, with the environment that it is given. */
  startChecker(): Promise<RunningTool>;
  /**
   * Fetches what a module needs, where later steps have no network; otherwise it does nothing.
   * Resolves to Go's output if that failed.
   */
  downloadModules(options: DownloadOptions): Promise<string | undefined>;
  /** Gives a module's files as `go mod tidy` would leave them, and fetches what they need. Nothing if that failed. */
  tidyModule(options: TidyOptions): Promise<Tidied | undefined>;
  go(args: readonly string[], options: GoOptions): Promise<ToolResult>;
  /** Ends every process that is still running. */
  close(): Promise<void>;
}

export interface Submodule {
  /** Relative to the root. */
  path: string;
  /** Why its folder is empty, and the remedy, as whole sentences. Nothing if its files are there. */
  missing?: string;
}

export interface GoOptions {
  /** Relative to the root. */
  dir: string;
  /** `GOOS`, `GOARCH`, `CGO_ENABLED` or `GOWORK`. */
  env?: Record<string, string>;
}

export interface DownloadOptions extends GoOptions {
  /** A file in `scratch` for Go's `-overlay` flag, which stands in another revision's `go.mod` and `go.sum`. */
  overlayFile?: string;
}

export interface TidyOptions {
  /** Relative to the root, as are the names in `overlay`. */
  dir: string;
  /** The files that differ from the disk. One without content is removed. */
  overlay: ReadonlyMap<string, Buffer | undefined>;
}

export interface Tidied {
  goMod: Buffer;
  goSum: Buffer;
  /** Whether one direct requirement is gone and another has come. */
  tradesRequirements: boolean;
  /** False if some package could not be had, so that the files may still lack something. */
  isComplete: boolean;
}

export interface ToolResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

export interface RunningTool {
  readonly input: Writable;
  readonly output: Readable;
  /** Resolves once the process has ended, to the error that says why: a `Failure` for a crash or limit, or the abort reason. */
  readonly ended: Promise<Error>;
}
