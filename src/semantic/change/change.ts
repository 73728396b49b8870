import { SourceText } from "../../syntax/source-text.ts";
import type { Span } from "../../syntax/span.ts";
import { LineDiff } from "./line-diff.ts";

/** An added file has no `basePath`, and a removed one no `path`. */
export interface ChangedFile {
  path?: string;
  basePath?: string;
  /** The base's content, by its object id. */
  blob?: string;
}

/** The repository's files in one state. */
export interface Files {
  file(path: string): SourceText | undefined;
}

/** The changed inputs of Go packages, with both versions of each. */
export class Change {
  private readonly byPath: Map<string | undefined, ChangedFile>;
  private readonly diffs = new Map<ChangedFile, LineDiff>();

  constructor(
    readonly files: ChangedFile[],
    /** What turns the working tree into the base. */
    readonly baseOverlay: Map<string, Buffer | undefined>,
    private readonly head: Files,
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
  }

  /** The base's path for a file of the head. Nothing for an added one. */
  basePath(path: string): string | undefined {
    const file = this.byPath.get(path);
    return file ? file.basePath : path;
  }

  /** The lines of a file of the head against the base's. Nothing if it is unchanged. */
  diff(path: string): LineDiff | undefined {
    const file = this.byPath.get(path);
    return file && this.diffOf(file);
  }

  /** The same for a file of the base. */
  baseDiff(basePath: string): LineDiff | undefined {
    const file = this.files.find((candidate) => candidate.basePath === basePath);
    return file && this.diffOf(file);
  }

  /** The first line of a span that the change added or altered. */
  firstChangedLine({ path, start, end }: Span): number | undefined {
    const diff = this.diff(path);
    return diff?.firstAdded(diff.head.position(start).line, diff.head.position(Math.max(start, end - 1)).line);
  }

  private diffOf(file: ChangedFile): LineDiff {
    const { path = "", basePath = "" } = file;
    const diff =
      this.diffs.get(file) ??
      new LineDiff(
        new SourceText(basePath, this.baseOverlay.get(basePath) ?? Buffer.of()),
        this.head.file(path) ?? new SourceText(path, Buffer.of()),
      );
    this.diffs.set(file, diff);
    return diff;
  }
}
