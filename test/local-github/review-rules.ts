// What GitHub accepts as a review comment, and what it makes of a suggestion. It shares no code with the product.
import type { ChangedFile } from "./git-store.ts";

export interface CommentInput {
  path: string;
  body: string;
  line: number;
  side?: string;
  start_line?: number;
  start_side?: string;
}

interface Row {
  hunk: number;
  LEFT?: number;
  RIGHT?: number;
}

export const MAX_BODY = 65_536;
export const BODY_TOO_LONG = `Body is too long (maximum is ${MAX_BODY} characters)`;

/** Why GitHub answers 422 to this comment, if it does. */
export function commentRefusal(comment: CommentInput, files: ChangedFile[]) {
  const file = files.find(({ filename }) => filename === comment.path);
  if (!file) return "Path could not be resolved";
  if (!comment.body) return "Body can't be blank";
  if (comment.body.length > MAX_BODY) return BODY_TOO_LONG;
  const { rows, first, last } = locate(comment, file);
  if (last < 0) return "Line could not be resolved";
  if (comment.start_line === undefined) return undefined;
  if (first >= last) return "Pull request review thread start line must precede the end line.";
  if (rows[first]?.hunk !== rows[last].hunk) {
    return "Pull request review thread start line must be part of the same hunk as the line.";
  }
  return undefined;
}

/** The lines of a comment's suggestion block, read as Markdown reads fences. */
export function suggestedLines(body: string) {
  let open: { fence: string; info: string; lines: string[] } | undefined;
  for (const line of body.split(/\r\n|\r|\n/)) {
    const [, fence, info] = /^ {0,3}(`{3,})([^`]*)$/.exec(line) ?? [];
    if (!open) open = fence ? { fence, info: info.trim(), lines: [] } : undefined;
    else if (!fence || fence.length < open.fence.length || info.trim()) open.lines.push(line);
    else if (open.info === "suggestion") return open.lines;
    else open = undefined;
  }
  return undefined;
}

/** Commits a batch of suggestions to one file. It throws where GitHub greys the button out. */
export function applySuggestions(content: string, comments: CommentInput[], file: ChangedFile) {
  const newline = content.includes("\r\n") ? "\r\n" : "\n";
  const lines = content.split(newline);
  let taken = Infinity;
  for (const comment of comments.toSorted((a, b) => b.line - a.line)) {
    const start = comment.start_line ?? comment.line;
    const suggested = suggestedLines(comment.body);
    const { rows, first, last } = locate(comment, file);
    if (!suggested) throw new Error("The comment has no suggestion");
    if (comment.line >= taken) throw new Error("Only one suggestion per line can be applied in a batch");
    if (last < 0 || rows.slice(first, last + 1).some((row) => row.RIGHT === undefined)) {
      throw new Error("Applying suggestions on deleted lines is not supported");
    }
    if (suggested.length === 1 && suggested[0] === "") throw new Error("A lone blank line cannot be suggested");
    const replaced = lines.splice(start - 1, comment.line - start + 1, ...suggested);
    if (JSON.stringify(replaced) === JSON.stringify(suggested)) throw new Error("The suggestion changes nothing");
    taken = start;
  }
  return lines.join(newline);
}

/** Where a range of lines is after a commit, given its patch without context. Nowhere if the commit altered it. */
export function followLines(start: number, end: number, patch: string) {
  let shift = 0;
  for (const [, from, removed = "1", added = "1"] of patch.matchAll(/^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/gm)) {
    const first = Number(from) + (removed === "0" ? 1 : 0);
    if (first + Number(removed) <= start) shift += Number(added) - Number(removed);
    else if (first <= end) return undefined;
  }
  return { start: start + shift, end: end + shift };
}

function locate(comment: CommentInput, file: ChangedFile) {
  const rows = rowsOf(file.patch ?? "");
  const find = (line: number, side = "RIGHT") => rows.findIndex((row) => row[side as "LEFT" | "RIGHT"] === line);
  const last = find(comment.line, comment.side);
  return { rows, last, first: comment.start_line === undefined ? last : find(comment.start_line, comment.start_side) };
}

function rowsOf(patch: string) {
  const rows: Row[] = [];
  let [hunk, left, right] = [0, 0, 0];
  for (const text of patch.split("\n")) {
    const header = /^@@ -(\d+)\S* \+(\d+)/.exec(text);
    if (header) [hunk, left, right] = [hunk + 1, Number(header[1]), Number(header[2])];
    else if (text.startsWith("+")) rows.push({ hunk, RIGHT: right++ });
    else if (text.startsWith("-")) rows.push({ hunk, LEFT: left++ });
    else if (text.startsWith(" ")) rows.push({ hunk, LEFT: left++, RIGHT: right++ });
  }
  return rows;
}
