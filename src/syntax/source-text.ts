const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** Lines and columns count from 1, and a column counts bytes. */
export interface Position {
  line: number;
  column: number;
}

/** A file's bytes and lines. Every offset is a byte offset. */
export class SourceText {
  private readonly lineStarts = [0];

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
  ) {
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1))
      this.lineStarts.push(at + 1);
  }

  /** The line ending that the file's first line has. */
  get newline(): string {
    return this.slice(0, this.lineStart(2)).endsWith("\r\n") ? "\r\n" : "\n";
  }

  slice(start: number, end: number): string {
    return this.bytes.toString("utf8", start, end);
  }

  position(offset: number): Position {
    let [low, high] = [1, this.lineStarts.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.lineStart(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, column: offset - this.lineStart(low) + 1 };
  }

  /** Past the last line, this is the end of the file. */
  lineStart(line: number): number {
    return this.lineStarts[line - 1] ?? this.bytes.length;
  }

  /** Where a line's ending starts. */
  lineEnd(line: number): number {
    let end = this.lineStart(line + 1);
    if (end > this.lineStart(line) && this.bytes[end - 1] === LINE_FEED) end -= this.bytes[end - 2] === RETURN ? 2 : 1;
    return end;
  }

  /** The blanks that start a line. */
  indentation(line: number): string {
    return /^[ \t]*/.exec(this.line(line))?.[0] ?? "";
  }

  /** The first of the comment lines right above a line, or else that line. */
  lineWithComments(line: number): number {
    return line > 1 &&
      this.line(line - 1)
        .trimStart()
        .startsWith("//")
      ? this.lineWithComments(line - 1)
      : line;
  }

  /** A line without its ending. */
  line(line: number): string {
    return this.slice(this.lineStart(line), this.lineEnd(line));
  }
}
