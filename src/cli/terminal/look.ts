import path from "node:path";
import picocolors from "picocolors";
import { printable } from "./printable.ts";

const WIDEST_PROSE = 110;

/** How text is shown on one stream. */
export interface Look {
  colors: ReturnType<typeof picocolors.createColors>;
  /** Where prose wraps. Piped text does not, so that it can be searched. */
  width: number;
  /** A path of the report, as the user would type it. */
  path(file: string): string;
}

export interface Stream {
  isTTY?: boolean;
  columns?: number;
}

/** With `root`, paths are relative to the working folder, so that a terminal can open them. */
export function lookOf(stream: Stream, root?: string, env = process.env): Look {
  return {
    colors: picocolors.createColors(wantsColor(stream, env)),
    width: stream.isTTY ? Math.min(stream.columns || WIDEST_PROSE, WIDEST_PROSE) : Infinity,
    path: (file) => printable(root === undefined || path.isAbsolute(file) ? file : fromHere(path.join(root, file))),
  };
}

function wantsColor({ isTTY = false }: Stream, env: NodeJS.ProcessEnv): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !["0", "false"].includes(env.FORCE_COLOR);
  return isTTY && env.TERM !== "dumb";
}

function fromHere(file: string): string {
  const relative = path.relative(".", file) || ".";
  return relative.length <= file.length ? relative : file;
}

/** Wraps each line of `text` at spaces. What follows the first line is indented as far as `label` reaches. */
export function paragraph(label: string, text: string, { colors, width }: Look): string[] {
  const room = Math.max(width - label.length, 20);
  const lines = text.split(/\r?\n/).flatMap((line) => wrap(printable(line), room));
  return lines.map((line, index) => (index === 0 && label ? colors.bold(label) : " ".repeat(label.length)) + line);
}

function wrap(line: string, width: number): string[] {
  if (line.length <= width) return [line];
  return line.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, "g")) ?? [];
}
