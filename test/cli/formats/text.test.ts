import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@jest/globals";
import { textFormat } from "../../../src/cli/formats/text.ts";
import { exitStatus } from "../../../src/cli/outcome.ts";
import { lookOf } from "../../../src/cli/terminal/look.ts";
import { BEFORE, PATH, sampleOutcome } from "./sample-outcome.ts";

const render = (outcome, stream = {}, env = {}) => textFormat(".", lookOf(stream, undefined, env)).render(outcome);

const SAMPLE = `error[compile-error]: \`n\` is an \`int\`, but \`Label\` returns an \`int64\`
 --> my app/größe.go:4:23
  |
4 |     return "日本😀", n
  |                      ^
  = Go converts no number by itself.
note: \`n\` is declared here
 --> my app/größe.go:3
3 | func Label(n int) (string, int64) {
fix (safe): Convert \`n\` to \`int64\`
4 -     return "日本😀", n
4 +     return "日本😀", int64(n)

Found 1 error in the changes since \`main\`.
Packages: 1 built with the fixes.
Add \`--fix\` to apply 1 safe fix.
To learn about a rule, run \`typemend explain compile-error\`.
`;

test.each([
  ["as gofmt leaves it", BEFORE],
  ["with CRLF and a byte-order mark", `\ufeff${BEFORE.replaceAll("\n", "\r\n")}`],
  ["without a final newline", BEFORE.trimEnd()],
])("a finding is underlined in terminal cells and its fix is a diff, in a file %s", (_, text) => {
  expect(render(sampleOutcome({ text }))).toBe(SAMPLE);
});

test.each([
  [{ isTTY: true }, {}, true],
  [{ isTTY: true }, { NO_COLOR: "1" }, false],
  [{ isTTY: true }, { TERM: "dumb" }, false],
  [{}, { CI: "true" }, false],
  [{}, { FORCE_COLOR: "1" }, true],
])("on %j with %j, colour is %s", (stream, env, isColoured) => {
  const text = render(sampleOutcome(), stream, env);
  expect(text !== SAMPLE).toBe(isColoured);
  expect(stripVTControlCharacters(text)).toBe(SAMPLE);
});

test("prose wraps on a narrow terminal", () => {
  const outcome = sampleOutcome({ finding: { explanation: "One two three four five six seven eight nine." } });
  const text = render(outcome, { isTTY: true, columns: 30 }, { NO_COLOR: "1" });
  expect(text).toContain("  = One two three four five\n    six seven eight nine.\n");
});

test("reviewed text cannot send the terminal a command", () => {
  const escape = "\u001b[2J\u202e";
  const problems = [{ path: escape, message: escape }];
  const text = BEFORE.replace("日本", escape);
  const shown = render(
    sampleOutcome({ text, finding: { message: escape, explanation: escape }, report: { problems } }),
  );
  expect([...shown].filter((character) => "\u001b\u202e".includes(character))).toEqual([]);
});

test("a long range loses its middle, and a long line its far ends", () => {
  const text = `${"x".repeat(5000)}", n\n2\n3\n4\n5\n6)\n`;
  const lines = render(sampleOutcome({ text, finding: { endLine: 6, endColumn: 2, related: [], fixes: [] } })).split(
    "\n",
  );
  expect(lines.slice(3, 12)).toEqual([
    `1 | …${"x".repeat(97)}", n`,
    `  | ${" ".repeat(101)}^`,
    ...["2 | 2", "  | ^", "3 | 3", "  | ^", "...", "6 | 6)", "  | ^"],
  ]);
});

test("a line that the change removed is not quoted from the new file", () => {
  const cause = { path: PATH, line: 1, side: "base", message: "this was removed" };
  expect(render(sampleOutcome({ finding: { cause } }))).toContain(
    "cause: this was removed\n --> my app/größe.go:1 (before the change)\nnote:",
  );
});

test("what could not be analysed is never called clean", () => {
  const problems = [{ path: "go.mod", message: "go.mod:3: unknown directive\nRun `go mod tidy`." }];
  expect(render(sampleOutcome({ report: { findings: [], packages: [], problems } }))).toBe(
    "not analysed: go.mod: go.mod:3: unknown directive\n              Run `go mod tidy`.\n\n" +
      "Could not analyse all of the changes since `main`.\n",
  );
});

test("a finding that was shown before the build is not shown again", () => {
  const format = textFormat(".", lookOf({}, undefined, {}));
  const outcome = sampleOutcome();
  const early = format.preview(outcome);
  expect(early).toContain("error[compile-error]");
  expect(early + format.render(outcome)).toBe(SAMPLE);
});

test("a changed declaration is shown as it was and as it is", () => {
  const change = { name: "Label", was: "func Label()", now: "func Label(n int)", deprecation: "Use Name." };
  expect(render(sampleOutcome({ finding: { change } }))).toContain(
    "  = was: func Label()\n  = now: func Label(n int)\n  = deprecated: Use Name.\n",
  );
});

test("what was withheld, cut short or not checked is said, and fails nothing", () => {
  const withheld = [{ path: "a.go", line: 4, title: "Copy it", reason: "It holds a lock" }];
  const unanalysed = [{ path: "lib", message: "It is missing" }];
  const outcome = sampleOutcome({ report: { findings: [], packages: [], unanalysed, withheld, exhaustedSearches: 2 } });
  expect(render(outcome)).toBe(
    "note: 2 searches for a warning ran out of steps, so a warning may be missing\n" +
      "withheld: a.go:4: Copy it: It holds a lock\nnot checked: lib: It is missing\n\n" +
      "No findings in the part of the changes since `main` that could be checked.\n",
  );
  expect(exitStatus(outcome.report)).toBe(0);
});

test("hundreds of findings are summed up", () => {
  const [sample] = sampleOutcome().report.findings;
  const findings = Array.from({ length: 320 }, (_, n) => ({ ...sample, fingerprint: `${n}`, path: `${n % 10}.go` }));
  const text = render(sampleOutcome({ report: { findings } }));
  expect(text.match(/^error\[/gm)).toHaveLength(20);
  expect(text).toMatch(/300 more findings, by rule:\n {2}300 {2}compile-error\nBy file:\n( {3}30 {2}\d\.go\n){8}/);
  expect(text).toMatch(/60 {2}in 2 other files.*Found 320 errors/s);
});
