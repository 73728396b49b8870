import { beforeAll, expect, test } from "@jest/globals";
import { diffLines } from "diff";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { reviewSnippets, type Reviewed } from "../../../support/review.ts";

// A transcript shows a snippet's review. A line that starts with `-` is only in the snippet, and one with `+` only in
// the snippet after each finding's first fix. `^` gives a finding on the line above, and `~` its explanation if it has no fix.

const STANDARD =
  "bytes cmp container/heap container/list context database/sql encoding/json errors fmt io log maps net/http net/url os " +
  "path/filepath reflect slices sort strconv strings sync sync/atomic testing time";

/** Makes a test of each transcript in a file. */
export function testTranscripts(file: URL, goVersion?: string) {
  const transcripts = readTranscripts(file);
  let reviews: Record<string, Reviewed>;
  beforeAll(async () => {
    reviews = await reviewTranscripts(transcripts, goVersion);
  });

  test.each(Object.keys(transcripts))("%s", (name) => {
    expect(render(transcripts[name], reviews[name])).toBe(transcripts[name]);
  });

  test("the fixed snippets are as gofmt would have them", () => {
    const fixed = Object.values(reviews).map((review) => withoutImports(review.fixed));
    const together = `package p\n\n${fixed.join("\n")}`;
    expect(execFileSync("gofmt", { input: together, encoding: "utf8" })).toBe(together);
  });
}

export function readTranscripts(file: URL): Record<string, string> {
  const [, ...parts] = fs.readFileSync(file, "utf8").split(/^== (.*)\n/m);
  return Object.fromEntries(
    parts.flatMap((part, index) => (index % 2 === 0 ? [[part, `${parts[index + 1].trim()}\n`]] : [])),
  );
}

export function reviewTranscripts(transcripts: Record<string, string>, goVersion?: string) {
  const snippets = Object.entries(transcripts).map(([name, transcript]) => {
    const code = snippetOf(transcript);
    return [name, importsFor(code) + code];
  });
  return reviewSnippets(Object.fromEntries(snippets), { goVersion });
}

export function render(transcript: string, { findings, fixed }: Reviewed): string {
  const code = snippetOf(transcript);
  let line = `package p\n\n${importsFor(code)}`.split("\n").length - 1;
  const notesOn = (at: number) =>
    findings
      .filter((finding) => finding.line === at)
      .flatMap(({ rule, message, explanation, fixes: [fix] }) => [
        `^ ${rule}${fix ? ` (${fix.safety})` : ""}: ${message}`,
        ...(fix || !explanation ? [] : [`~ ${explanation}`]),
      ]);
  const lines = diffLines(code, withoutImports(fixed)).flatMap(({ added, removed, value }) =>
    value
      .slice(0, -1)
      .split("\n")
      .flatMap((text) => (added ? [`+${text}`] : [`${removed ? "-" : ""}${text}`, ...notesOn(++line)])),
  );
  return `${lines.join("\n")}\n`;
}

function snippetOf(transcript: string): string {
  return transcript.replace(/^[+^~].*\n/gm, "").replace(/^-/gm, "");
}

function importsFor(code: string): string {
  const used = STANDARD.split(" ").filter((path) =>
    new RegExp(`(?<![\\w.])${path.split("/").at(-1)}\\.[A-Z]`).test(code),
  );
  return used.length === 0 ? "" : `import (\n${used.map((path) => `\t"${path}"\n`).join("")})\n\n`;
}

function withoutImports(code: string): string {
  return code.replace(/^(import (".*"|\([^)]*\))\n+)*/, "");
}
