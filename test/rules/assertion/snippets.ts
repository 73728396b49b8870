import { beforeAll, describe, expect, test } from "@jest/globals";
import { diffLines } from "diff";
import { reviewSnippets, type Reviewed } from "../../support/review.ts";

type Snippet = string | Record<string, string>;

interface Table {
  /** `fix` is the lines that the first fixes write, without indentation and imports. */
  repaired?: Record<string, { code: Snippet; fix: string[] }>;
  explained?: Record<string, Snippet>;
  /** Right code, on which no rule may report. */
  silent?: Record<string, Snippet>;
}

const PACKAGES = [
  "bytes",
  "container/heap",
  "container/list",
  "context",
  "crypto/ecdsa",
  "crypto/ed25519",
  "crypto/rsa",
  "crypto/x509",
  "encoding/binary",
  "encoding/gob",
  "encoding/json",
  "errors",
  "fmt",
  "io",
  "maps",
  "net",
  "net/http",
  "os",
  "reflect",
  "strings",
  "sync",
  "sync/atomic",
  "testing",
  "time",
];

/** Adds the imports of the standard packages that a snippet uses. */
export function withImports(code: string): string {
  const used = PACKAGES.filter((path) => new RegExp(`(?<![\\w.])${path.split("/").at(-1)}\\.[A-Z]`).test(code));
  const block = used.length > 0 ? `import (\n${used.map((path) => `\t"${path}"\n`).join("")})\n\n` : "";
  return code.replace(/^\n?(package \w+\n\n?)?/, (_, clause = "") => clause + block);
}

function complete(snippet: Snippet): Snippet {
  if (typeof snippet === "string") return withImports(snippet);
  return Object.fromEntries(Object.entries(snippet).map(([name, code]) => [name, withImports(code)]));
}

function linesAdded(snippet: Snippet, fixed: string): string[] {
  return diffLines(typeof snippet === "string" ? snippet : Object.values(snippet).join(""), fixed)
    .flatMap(({ added, value }) => (added ? value.split("\n") : []))
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("import "));
}

/** Tests one rule on a table of snippets, in one review. */
export function describeRule(rule: string, { repaired = {}, explained = {}, silent = {} }: Table): void {
  const written = [
    ...Object.entries(repaired).map(([name, { code }]) => [name, code] as const),
    ...Object.entries(explained),
    ...Object.entries(silent),
  ];
  const snippets = Object.fromEntries(written.map(([name, code]) => [name, complete(code)]));

  describe(rule, () => {
    let reviewed: Record<string, Reviewed>;
    const rulesOn = (name: string) => [...new Set(reviewed[name].findings.map((finding) => finding.rule))];

    beforeAll(async () => {
      reviewed = await reviewSnippets(snippets, { settings: { rules: { [rule]: "on" } } });
    });

    for (const [name, { fix }] of Object.entries(repaired)) {
      test(`repairs ${name}`, () => {
        expect(rulesOn(name)).toEqual([rule]);
        expect(linesAdded(snippets[name], reviewed[name].fixed)).toEqual(fix);
      });
    }

    for (const name of Object.keys(explained)) {
      test(`explains ${name}`, () => {
        expect(rulesOn(name)).toEqual([rule]);
        expect(reviewed[name].findings.flatMap(({ fixes }) => fixes)).toEqual([]);
      });
    }

    for (const name of Object.keys(silent)) {
      test(`is silent on ${name}`, () => expect(reviewed[name].findings).toEqual([]));
    }
  });
}
