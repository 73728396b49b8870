// Reviews made by hand, for what does not depend on Go.
import { EMPTY_REPORT, type Finding, type Report } from "../../../src/report/report.ts";
import type { Fix } from "../../../src/fix/diagnosis.ts";
import { SourceText } from "../../../src/syntax/source-text.ts";

export const TEXT_CONTEXT = {
  revision: { repositoryUrl: "https://github.example/acme/shop", sha: "a".repeat(40) },
};

export function reviewOf(files: Record<string, string>, findings: Finding[], rest: Partial<Report> = {}) {
  const report = { ...EMPTY_REPORT, findings, ...rest };
  const sources = new Map(Object.entries(files).map(([path, text]) => [path, new SourceText(path, Buffer.from(text))]));
  return { report, source: (path: string) => sources.get(path), compilesWith: async () => true };
}

export function rangeAt(path: string, line: number) {
  return { path, line, column: 1, endLine: line, endColumn: 2 };
}

export function findingAt(path: string, line: number, rest: Partial<Finding> = {}): Finding {
  const place = rangeAt(path, line);
  const wording = { message: `line ${line} is wrong`, related: [], fixes: [], fingerprint: `${path}:${line}` };
  return { rule: "sample", family: "mismatch", severity: "error", ...place, ...wording, ...rest };
}

/** A fix that replaces the first occurrence of each key with its value. */
export function fixOf(path: string, text: string, replacements: Record<string, string>): Fix {
  const edits = Object.entries(replacements).map(([old, replacement]) => {
    const start = Buffer.from(text).indexOf(old);
    if (start < 0) throw new Error(`${path} has no ${old}`);
    return { path, start, end: start + Buffer.byteLength(old), text: replacement };
  });
  return { title: `Write ${Object.values(replacements).join(" and ")}`, safety: "safe", edits };
}

/** The lines `w1;` to `wN;`. */
export function numberedLines(count: number) {
  return Array.from({ length: count }, (_, index) => `w${index + 1};\n`).join("");
}
