// Reads and writes the transcripts of test/rules. Its README has the format.
import { diffLines } from "diff";
import type { Finding } from "../../../src/report/report.ts";
import { importsFor } from "./standard-imports.ts";

export const MAIN_FILE = "p.go";

export interface Table {
  /** The text before the first snippet. */
  header: string;
  goVersion?: string;
  /** Rules that are off by default. */
  rulesOn: string[];
  /** A file that is added to every snippet. */
  shared?: string;
  transcripts: Record<string, string>;
}

export function parseTable(text: string): Table {
  const [header, ...parts] = text.split(/^== (.*)\n/m);
  const field = (name: string) => new RegExp(`^${name}: (.+)$`, "m").exec(header)?.[1];
  const sections: Record<string, string> = {};
  for (let i = 0; i < parts.length; i += 2) {
    if (parts[i] in sections) throw new Error(`Two snippets are called "${parts[i]}"`);
    sections[parts[i]] = `${parts[i + 1].trimEnd()}\n`;
  }
  const { shared, ...transcripts } = sections;
  return { header, goVersion: field("go"), rulesOn: field("on")?.split(", ") ?? [], shared, transcripts };
}

export function printTable({ header, shared, transcripts }: Table): string {
  const sections = Object.entries({ ...(shared && { shared }), ...transcripts });
  return header + sections.map(([name, text]) => `== ${name}\n${text}`).join("\n");
}

/** One file of a snippet: what the transcript shows, and what is put before that to make it whole. */
export interface Part {
  name: string;
  preamble: string;
  code: string;
}

export function partsOf(transcript: string): Part[] {
  const [main, ...named] = transcript.split(/^-- (\S+) --\n/m);
  const texts = [...(main ? [MAIN_FILE, main] : []), ...named];
  return texts.flatMap((name, index) => {
    if (index % 2 === 1) return [];
    const code = texts[index + 1].replace(/^[+^~@>].*\n/gm, "").replace(/^-/gm, "");
    if (code === "" || !name.endsWith(".go") || /^package /m.test(code)) return [{ name, preamble: "", code }];
    return [{ name, preamble: `package p\n\n${/^import /m.test(code) ? "" : importsFor(code)}`, code }];
  });
}

/** The transcript of a snippet's review. `fixed` has each of its files after the first fixes. */
export function render(parts: Part[], findingsIn: (name: string) => Finding[], fixed: Record<string, string>): string {
  return parts
    .map(({ name, preamble, code }, index) => {
      if (code === "") return `-- ${name} --\n`;
      let line = preamble.split("\n").length - 1;
      const notesOn = (isThere: (finding: Finding) => boolean) => findingsIn(name).filter(isThere).flatMap(notesOf);
      const lines = notesOn((finding) => finding.line <= line);
      for (const { added, removed, value } of diffLines(code, withoutPreamble(fixed[name], preamble))) {
        for (const text of value.slice(0, -1).split("\n")) {
          if (!added) line++;
          lines.push((added ? "+" : removed ? "-" : "") + text);
          if (!added) lines.push(...notesOn((finding) => finding.line === line));
        }
      }
      return `${index === 0 && name === MAIN_FILE ? "" : `-- ${name} --\n`}${lines.join("\n")}\n`;
    })
    .join("");
}

function withoutPreamble(text: string, preamble: string): string {
  const clause = preamble === "" ? "" : "package p\n\n";
  const rest = text.slice(clause.length);
  return preamble === clause ? rest : rest.replace(/^(import (".*"|\([^)]*\))\n+)*/, "");
}

function notesOf({ rule, message, explanation, related, fixes, cause }: Finding): string[] {
  return [
    `^ ${rule}: ${message}`,
    ...(explanation && fixes.length === 0 ? [`~ ${explanation}`] : []),
    ...related.map((note) => `@ ${note.message}`),
    ...(cause
      ? [`@ ${cause.side === "base" ? "base/" : ""}${cause.path.replace(/^\w+\//, "")}:${cause.line}: ${cause.message}`]
      : []),
    ...fixes.map(({ safety, title, consequence }) => `> ${safety}: ${title}${consequence ? `. ${consequence}` : ""}`),
  ].map((note) => note.replaceAll("\n", " ").replace(/example\.com\/m\/s\d+\b/g, "example.com/m/~"));
}

/** Whether a new transcript has a `safe` fix that the old one lacks, or lets one write other code. */
export function grantsSafe(old: string, updated: string): boolean {
  const linesOf = (transcript: string, pattern: RegExp): string[] => transcript.match(pattern) ?? [];
  const [before, after] = [old, updated].map((transcript) => linesOf(transcript, /^> safe: .*/gm));
  if (after.length === 0) return false;
  const isOtherCode = linesOf(old, /^\+.*/gm).join() !== linesOf(updated, /^\+.*/gm).join();
  return isOtherCode || lacksAny(before, after);
}

function lacksAny(have: string[], wanted: string[]): boolean {
  const count = (lines: string[], line: string) => lines.filter((other) => other === line).length;
  return wanted.some((line) => count(have, line) < count(wanted, line));
}
