import { beforeAll, expect, test } from "@jest/globals";
import type { Finding } from "../../../src/report/report.ts";
import { reviewSnippets, type Reviewed } from "../../support/review.ts";

type Source = string | Record<string, string>;

const IMPORTS = [
  ...[
    "bytes",
    "container/heap",
    "container/list",
    "database/sql",
    "database/sql/driver",
    "encoding/binary",
    "encoding/gob",
  ],
  ...["encoding/json", "encoding/xml", "errors", "fmt", "io", "log", "log/slog", "math", "math/big", "net/url"],
  ...["reflect", "slices", "strings", "sync", "sync/atomic", "testing", "time"],
];

/**
 * Makes a test of each snippet, and reviews them all at once. In a snippet, `//!` ends each line that the rule
 * must report, and `«old|new»` shows what the first fixes must change. Standard imports may be left out.
 */
export function testSnippets<Name extends string>(
  rule: string,
  snippets: Record<Name, Source>,
): (name: Name) => Finding {
  const names = Object.keys(snippets) as Name[];
  let reviewed: Record<string, Reviewed>;
  beforeAll(async () => {
    reviewed = await reviewSnippets(Object.fromEntries(names.map((name) => [name, filesOf(snippets[name], "$1")])));
  }, 300_000);

  test.each(names)("%s", (name) => {
    const marked = Object.entries(filesOf(snippets[name], "$1")).flatMap(([file, text]) =>
      text.split("\n").flatMap((line, index) => (line.endsWith("//!") ? [`${rule} ${file}:${index + 1}`] : [])),
    );
    const { findings, fixedFiles } = reviewed[name]!;
    const found = findings.map((finding) => `${finding.rule} ${finding.path.replace(/^\w+\//, "")}:${finding.line}`);
    expect(found.sort()).toEqual(marked.sort());
    expect(fixedFiles).toEqual(filesOf(snippets[name], "$2"));
  });
  return (name) => reviewed[name]!.findings[0]!;
}

function filesOf(source: Source, side: "$1" | "$2"): Record<string, string> {
  const files = Object.entries(typeof source === "string" ? { "p.go": source } : source);
  return Object.fromEntries(files.map(([name, text]) => [name, completed(text.replace(/«(.*?)\|(.*?)»/gs, side))]));
}

function completed(text: string): string {
  const body = `${text.trim()}\n`;
  if (/^package /m.test(body)) return body;
  const used = IMPORTS.filter((path) => new RegExp(`(?<![\\w.])${path.split("/").at(-1)}\\.`).test(body));
  return `package p\n\n${used.map((path) => `import "${path}"\n`).join("")}\n${body}`;
}
